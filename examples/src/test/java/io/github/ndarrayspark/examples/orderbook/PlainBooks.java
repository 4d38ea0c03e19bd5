package io.github.ndarrayspark.examples.orderbook;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The bars and factors in plain Java, straight from the CSV's text. */
final class PlainBooks {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("yyyy.MM.dd'T'HH:mm:ss.SSS", Locale.ROOT);
  private static final int LEVELS = 10;

  /** By line of the file; NaN where there is no value. */
  final Map<Long, Double> amountDiff = new HashMap<>();

  final Map<Long, Double> level10Diff = new HashMap<>();

  /** By symbol and start in epoch seconds: six numbers, then the four arrays end to end. */
  final Map<String, List<Double>> bars = new HashMap<>();

  private final Map<String, Integer> columns = new HashMap<>();

  private record Snapshot(long line, String symbol, Instant time, List<String> fields) {}

  PlainBooks(List<String> lines) {
    for (String name : lines.get(0).split(",", -1)) {
      columns.put(name, columns.size());
    }
    Map<String, Snapshot> latest = new HashMap<>();
    Map<String, List<Snapshot>> byBar = new HashMap<>();
    IntStream.range(1, lines.size())
        .mapToObj(line -> parse(line, lines.get(line)))
        .sorted(Comparator.comparing(Snapshot::time))
        .forEachOrdered(
            now -> {
              Snapshot before = latest.put(now.symbol, now);
              amountDiff.put(
                  now.line,
                  before == null
                      ? Double.NaN
                      : added(now, before, "Bid", 1) - added(now, before, "Offer", -1));
              level10Diff.put(now.line, ladderChange(now, before));
              String bar = now.symbol + " " + now.time.getEpochSecond() / 300 * 300;
              byBar.computeIfAbsent(bar, key -> new ArrayList<>()).add(now);
            });
    byBar.forEach((key, snapshots) -> bars.put(key, bar(snapshots)));
  }

  private Snapshot parse(int line, String text) {
    List<String> fields = List.of(text.replace("\"", "").split(",", -1));
    Instant time =
        LocalDateTime.parse(fields.get(columns.get("DateTime")), TIME).toInstant(ZoneOffset.UTC);
    return new Snapshot(line, fields.get(columns.get("SecurityID")), time, fields);
  }

  private double get(Snapshot snapshot, String column) {
    return Double.parseDouble(snapshot.fields.get(columns.get(column)));
  }

  private double added(Snapshot now, Snapshot before, String side, int better) {
    double best = get(before, side + "Price0");
    double amount = 0;
    for (int level = 0; level < LEVELS; level++) {
      double price = get(now, side + "Price" + level);
      if (better * price >= better * best) {
        amount += price * get(now, side + "OrderQty" + level);
      }
    }
    return amount - best * get(before, side + "OrderQty0");
  }

  /** The change in money bid at the prices that both ladders are deep enough to show. */
  private double ladderChange(Snapshot now, Snapshot before) {
    NavigableMap<Double, Double> current = bids(now);
    NavigableMap<Double, Double> previous = before == null ? new TreeMap<>() : bids(before);
    if (current.isEmpty() && previous.isEmpty()) {
      return Double.NaN;
    }
    double floor =
        current.isEmpty() || previous.isEmpty()
            ? 0
            : Math.max(current.firstKey(), previous.firstKey());
    return money(current.tailMap(floor)) - money(previous.tailMap(floor));
  }

  private static double money(Map<Double, Double> ladder) {
    return ladder.entrySet().stream().mapToDouble(bid -> bid.getKey() * bid.getValue()).sum();
  }

  private NavigableMap<Double, Double> bids(Snapshot snapshot) {
    NavigableMap<Double, Double> ladder = new TreeMap<>();
    for (int level = 0; level < LEVELS; level++) {
      ladder.put(get(snapshot, "BidPrice" + level), get(snapshot, "BidOrderQty" + level));
    }
    ladder.remove(0.0);
    return ladder;
  }

  private List<Double> bar(List<Snapshot> snapshots) {
    Snapshot last = snapshots.get(snapshots.size() - 1);
    List<Double> bar =
        new ArrayList<>(
            List.of(
                get(snapshots.get(0), "OpenPx"),
                snapshots.stream().mapToDouble(each -> get(each, "HighPx")).max().orElseThrow(),
                snapshots.stream().mapToDouble(each -> get(each, "LowPx")).min().orElseThrow(),
                get(last, "LastPx"),
                get(last, "TotalVolumeTrade"),
                get(last, "TotalValueTrade")));
    for (String column : List.of("BidPrice0", "BidOrderQty0", "OfferPrice0", "OfferOrderQty0")) {
      snapshots.forEach(each -> bar.add(get(each, column)));
    }
    return bar;
  }
}
