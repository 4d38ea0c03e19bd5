package io.github.ndarrayspark.format.internal.codec;

import io.github.ndarrayspark.format.internal.encoding.Hints;
import io.github.ndarrayspark.format.internal.encoding.Lists;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.encoding.buffers.Blob;
import io.github.ndarrayspark.format.internal.encoding.flat.ConstantEncoding;
import io.github.ndarrayspark.format.internal.encoding.flat.PlainEncoding;
import io.github.ndarrayspark.format.internal.encoding.gaps.CompactedEncoding;
import io.github.ndarrayspark.format.internal.encoding.gaps.Gaps;
import io.github.ndarrayspark.format.internal.encoding.gaps.MaskedEncoding;
import io.github.ndarrayspark.format.internal.encoding.nested.ListEncoding;
import io.github.ndarrayspark.format.internal.encoding.nested.StringsEncoding;
import io.github.ndarrayspark.format.internal.encoding.nested.StructEncoding;
import io.github.ndarrayspark.format.internal.encoding.repeats.DictionaryEncoding;
import io.github.ndarrayspark.format.internal.encoding.repeats.RunEndEncoding;
import io.github.ndarrayspark.format.internal.encoding.repeats.Runs;
import io.github.ndarrayspark.format.internal.vector.BoolVector;
import io.github.ndarrayspark.format.internal.vector.BytesVector;
import io.github.ndarrayspark.format.internal.vector.ListVector;
import io.github.ndarrayspark.format.internal.vector.StructVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Objects;

/** Chooses the encodings of a vector, which choose those of their children by calling back. */
final class Cascade {
  private Cascade() {}

  static Node encode(Vector vector, Hints hints) {
    if (vector.length() == 0) {
      return new Node();
    }
    if (vector.validity() != null) {
      return vector.nullCount() == 0
          ? encode(Words.withValidity(vector, null), hints)
          : withNulls(vector, hints);
    }
    return switch (vector.type().physical()) {
      case BOOL -> bools(vector, hints);
      case INT, LONG -> orCompressed(vector, IntegerCascade.encode(vector, hints), hints);
      case FLOAT, DOUBLE -> orCompressed(vector, FloatCascade.encode(vector, hints), hints);
      case BYTES -> strings((BytesVector) vector, hints);
      case LIST -> ListCascade.encode((ListVector) vector, hints);
      case STRUCT ->
          StructEncoding.write(
              (StructVector) vector, member -> encode(member, hints.afresh(hints.shapeOf(vector))));
    };
  }

  /** Copies the vector's arrays, choosing nothing. */
  static Node plain(Vector vector) {
    int length = vector.length();
    if (length == 0) {
      return new Node();
    }
    if (vector.nullCount() > 0) {
      Node validity = plain(validity(vector));
      return Words.isFixedWidth(vector.type().physical())
          ? MaskedEncoding.write(validity, PlainEncoding.write(vector))
          : CompactedEncoding.write(validity, vector, Cascade::plain);
    }
    if (vector instanceof BytesVector strings) {
      int total = strings.offsets()[length];
      Node sizes = plain(Words.ints(Lists.sizes(strings.offsets(), length)));
      return StringsEncoding.write(
          total, sizes, Blob.write(Blob.Method.PLAIN, strings.bytes(), total));
    }
    if (vector instanceof StructVector structs) {
      return StructEncoding.write(structs, Cascade::plain);
    }
    if (vector instanceof ListVector lists) {
      Node sizes = plain(Words.ints(Lists.sizes(lists.offsets(), length)));
      return ListEncoding.write(lists.offsets()[length], sizes, plain(Lists.items(lists)));
    }
    return Objects.requireNonNullElseGet(
        ConstantEncoding.tryWrite(vector), () -> PlainEncoding.write(vector));
  }

  /** An encoding that takes a format feature must be smaller, and clearly so than a quick rival. */
  static Node newerIfSmaller(Node newer, Node rival) {
    return newer != null && newer.size() + 64 < rival.size() && newer.size() * 1.03 < rival.cost()
        ? newer
        : rival;
  }

  /** General-purpose compression wins where long stretches come again, which a trial shows. */
  private static Node orCompressed(Vector vector, Node rival, Hints hints) {
    if (!hints.isRoot() || rival.size() < Math.max(64, vector.length() / 8)) {
      return rival;
    }
    Vector window = Sample.window(vector);
    int size = PlainEncoding.write(window, Blob.Method.ZSTD).size();
    double rate = (double) size / window.length();
    if (rate < Words.width(vector.type()) / 16.0 && rate * vector.length() < 1.5 * rival.cost()) {
      // The first half of the trial had nothing to repeat yet.
      int half = window.length() / 2;
      int opening = PlainEncoding.write(window.slice(0, half), Blob.Method.ZSTD).size();
      rate = (double) (size - opening) / (window.length() - half);
    }
    return size + rate * (vector.length() - window.length()) > rival.cost()
        ? rival
        : Node.cheaper(rival, PlainEncoding.compress(vector));
  }

  /** Masking keeps neighbours in place and decodes faster; compacting stores fewer values. */
  private static Node withNulls(Vector vector, Hints hints) {
    int length = vector.length();
    int nulls = vector.nullCount();
    Node validity = bools(validity(vector), hints.afresh(null));
    boolean canMask =
        Words.isFixedWidth(vector.type().physical())
            && nulls < (hints.shapeOf(vector).length > 1 ? length - length / 16 : length / 8);
    Node best = null;
    if (canMask) {
      Vector filled = Words.withValidity(vector, null).slice(0, length);
      Gaps.fill(filled, vector.validity());
      best = MaskedEncoding.write(validity, encode(filled, hints.needing(vector.validity())));
    }
    if (!canMask || nulls > length / 8) {
      Node compacted =
          CompactedEncoding.write(validity, vector, present -> encode(present, hints.afresh(null)));
      best = best == null || compacted.cost() < best.cost() * 0.97 ? compacted : best;
    }
    return best;
  }

  private static BoolVector validity(Vector vector) {
    return new BoolVector(vector.validity(), vector.length(), null);
  }

  private static Node bools(Vector vector, Hints hints) {
    Node constant = ConstantEncoding.tryWrite(vector);
    if (constant != null) {
      return constant;
    }
    Node bitmap = PlainEncoding.compress(vector);
    Runs runs = Runs.of(vector);
    return runs.areLong() ? Node.cheaper(bitmap, RunEndEncoding.write(runs, hints)) : bitmap;
  }

  private static Node strings(BytesVector strings, Hints hints) {
    int length = strings.length();
    Node dictionary =
        hints.allows(Hints.DICTIONARY)
            ? DictionaryEncoding.tryWrite(strings, length / 2, hints)
            : null;
    int total = strings.offsets()[length];
    if (dictionary != null && dictionary.size() < total / 16) {
      return dictionary;
    }
    Node sizes = encode(Words.ints(Lists.sizes(strings.offsets(), length)), hints.below(null));
    return Node.cheaper(
        dictionary, StringsEncoding.write(total, sizes, Blob.compress(strings.bytes(), total)));
  }
}
