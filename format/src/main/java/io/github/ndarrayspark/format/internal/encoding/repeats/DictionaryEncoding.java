package io.github.ndarrayspark.format.internal.encoding.repeats;

import io.github.ndarrayspark.format.internal.encoding.Aggregates;
import io.github.ndarrayspark.format.internal.encoding.Between;
import io.github.ndarrayspark.format.internal.encoding.Coded;
import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Encoding;
import io.github.ndarrayspark.format.internal.encoding.Gather;
import io.github.ndarrayspark.format.internal.encoding.Hints;
import io.github.ndarrayspark.format.internal.encoding.Match;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.NodeReader;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Selection;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.BytesVector;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** The distinct values once, and for each position a code. Every value is used. */
public final class DictionaryEncoding implements Encoding {
  private static final int ID = 7;

  @Override
  public int id() {
    return ID;
  }

  @Override
  public boolean accepts(Physical type) {
    return type != Physical.LIST && type != Physical.STRUCT;
  }

  @Override
  public EncodedArray read(NodeReader in, DType type, int length) {
    int size = in.count("a dictionary's size", 1, length);
    return new View(in.child(type, size), in.child(DType.INT32, length), in.volume());
  }

  /** The node, or null if more than {@code maxSize} values are distinct. */
  public static Node tryWrite(Vector vector, int maxSize, Hints hints) {
    int[] codes = new int[vector.length()];
    Vector values =
        vector instanceof BytesVector strings
            ? codeStrings(strings, maxSize, codes)
            : codeWords(vector, maxSize, codes);
    if (values == null) {
      return null;
    }
    Hints below = hints.without(Hints.DICTIONARY);
    return new Node(ID)
        .varint(values.length())
        .child(below.below(null).encode(values))
        .child(below.inPlace().encode(Words.ints(codes)));
  }

  private static Vector codeStrings(BytesVector strings, int maxSize, int[] codes) {
    Map<ByteBuffer, Integer> known = new HashMap<>();
    int[] firsts = new int[maxSize];
    int[] offsets = strings.offsets();
    ByteBuffer previous = null;
    for (int i = 0; i < codes.length; i++) {
      ByteBuffer value = ByteBuffer.wrap(strings.bytes(), offsets[i], offsets[i + 1] - offsets[i]);
      Integer code = value.equals(previous) ? Integer.valueOf(codes[i - 1]) : known.get(value);
      if (code == null) {
        if (known.size() == maxSize) {
          return null;
        }
        code = known.size();
        firsts[code] = i;
        known.put(value, code);
      }
      codes[i] = code;
      previous = value;
    }
    return strings.take(Arrays.copyOf(firsts, known.size()));
  }

  /** Sorts the values, so that alike neighbours get alike codes. */
  private static Vector codeWords(Vector vector, int maxSize, int[] codes) {
    Tally tally = new Tally();
    for (int i = 0; i < codes.length; i++) {
      codes[i] = tally.add(Words.get(vector, i));
      if (tally.size() > maxSize) {
        return null;
      }
    }
    // Flipping a negative float's magnitude makes its bits sort as it does; flipping again undoes
    // it.
    long flip =
        vector.type().isFloating() ? -1L >>> (Long.SIZE + 1 - Words.width(vector.type())) : 0;
    long[] keys = new long[tally.size()];
    Arrays.setAll(keys, number -> tally.word(number) ^ (tally.word(number) < 0 ? flip : 0));
    Arrays.sort(keys);
    Vector values = Words.allocate(vector.type(), keys.length, Scratch.NONE);
    int[] ranks = new int[keys.length];
    for (int rank = 0; rank < keys.length; rank++) {
      long word = keys[rank] ^ (keys[rank] < 0 ? flip : 0);
      Words.set(values, rank, word);
      ranks[tally.find(word)] = rank;
    }
    for (int i = 0; i < codes.length; i++) {
      codes[i] = ranks[codes[i]];
    }
    return values;
  }

  private static final class View extends EncodedArray {
    private final EncodedArray values;
    private final EncodedArray codes;
    private final int volume;

    View(EncodedArray values, EncodedArray codes, int volume) {
      super("dictionary", values.type(), codes.length(), values, codes);
      this.values = values;
      this.codes = codes;
      this.volume = volume;
    }

    @Override
    protected Vector decode(Selection selection, Scratch scratch) {
      Vector dictionary = values.all(scratch);
      int[] chosen;
      if (dictionary instanceof BytesVector strings) {
        int[] all = readCodes(Selection.range(0, length()), scratch);
        checkVolume(strings.offsets(), all);
        chosen =
            ((IntVector)
                    selection.pick(new IntVector(DType.INT32, all, length(), null), 0, scratch))
                .values();
      } else {
        chosen = readCodes(selection, scratch);
      }
      return Gather.take(dictionary, chosen, selection.count(), scratch);
    }

    @Override
    public long[] matches(Match match) {
      long[] passing = values.mask(match);
      int[] wanted = Bits.positions(passing, values.length());
      if (wanted.length == 0) {
        return Bits.none(length());
      }
      Between range = new Between(wanted[0], wanted[wanted.length - 1]);
      // Numbers are stored sorted, so that a range of them is a range of codes.
      return codes.mask(
          range.last() - range.first() < wanted.length
              ? range
              : stored -> lookUp(passing, (IntVector) stored));
    }

    @Override
    public Coded coded(Scratch scratch) {
      scratch.reclaim();
      Vector dictionary = values.all(scratch);
      int[] all = readCodes(Selection.range(0, length()), scratch);
      if (dictionary instanceof BytesVector strings) {
        checkVolume(strings.offsets(), all);
      }
      return new Coded(dictionary, all, false);
    }

    /** A code that is in no dictionary fails, since a patch may yet replace it. */
    private long[] lookUp(long[] passing, IntVector stored) {
      int[] chosen = stored.values();
      int size = values.length();
      long[] mask = Bits.none(stored.length());
      for (int from = 0; from < stored.length(); from += Long.SIZE) {
        long word = 0;
        for (int i = from, to = Math.min(stored.length(), from + Long.SIZE); i < to; i++) {
          int code = chosen[i];
          word |= code < 0 || code >= size ? 0 : ((passing[code >>> 6] >>> code) & 1) << i;
        }
        mask[from >>> 6] = word;
      }
      return mask;
    }

    @Override
    public Object bound(int sign) {
      return values.bound(sign);
    }

    @Override
    public Number sum() {
      int[] all = readCodes(Selection.range(0, length()), Scratch.NONE);
      int[] counts = new int[values.length()];
      for (int i = 0; i < length(); i++) {
        counts[all[i]]++;
      }
      return Aggregates.sum(values.canonical(), counts);
    }

    private int[] readCodes(Selection selection, Scratch scratch) {
      int[] chosen = codes.ints(selection, scratch);
      int last = values.length() - 1;
      int signs = 0;
      for (int i = 0, count = selection.count(); i < count; i++) {
        signs |= chosen[i] | (last - chosen[i]);
      }
      NodeReader.check(signs >= 0, "a code is not in its dictionary");
      return chosen;
    }

    private void checkVolume(int[] offsets, int[] all) {
      long total = 0;
      for (int i = 0; i < length(); i++) {
        total += offsets[all[i] + 1] - offsets[all[i]];
      }
      NodeReader.check(total <= volume, "strings are longer than declared");
    }
  }
}
