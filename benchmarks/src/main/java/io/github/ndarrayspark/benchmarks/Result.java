package io.github.ndarrayspark.benchmarks;

/**
 * One line of the report.
 *
 * @param target the ratio to reach, or NaN
 */
public record Result(
    String work, Measure ours, String peerName, Measure peer, Sense sense, double target) {

  /** How two costs make a ratio. */
  public enum Sense {
    /** The peer's cost over ours; the target is a floor. */
    SPEEDUP,
    /** Our cost over the peer's; the target is a ceiling. */
    SHARE
  }

  public double ratio() {
    return sense == Sense.SPEEDUP ? advantage() : 1 / advantage();
  }

  /** The peer's cost over ours, so above 1 where we are ahead. */
  public double advantage() {
    return peer.median() / ours.median();
  }

  boolean missesTarget() {
    return sense == Sense.SPEEDUP ? ratio() < target : ratio() > target;
  }
}
