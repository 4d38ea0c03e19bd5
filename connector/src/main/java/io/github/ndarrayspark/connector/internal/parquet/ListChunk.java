package io.github.ndarrayspark.connector.internal.parquet;

import io.github.ndarrayspark.connector.internal.column.SparkColumns;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.vectorized.ColumnVector;

/**
 * Decodes one list column of a row group, a page at a time, into offsets and values.
 *
 * <p>A page has a repetition level, a definition level and perhaps a value for each entry. A
 * repetition level of 0 starts a row. The definition level tells a NULL list, an empty list, a NULL
 * element and a value apart. A row may go on in the next page.
 */
final class ListChunk {
  private final DataType type;
  private final DataType element;
  private final int emptyLevel;
  private final int valueLevel;
  private final PageBytes page = new PageBytes();
  private final NumberBuffer values;
  private PageReader pages;
  private long entriesLeft;
  private NumberBuffer dictionary;

  // The decoded rows, of which the first few have been handed out. The last may be incomplete.
  private int[] starts = new int[1];
  private BitSet nullRows = new BitSet();
  private BitSet nullValues = new BitSet();
  private int rows;
  private int rowsTaken;
  private int size;
  private ColumnVector elements;

  private int[] levels = {};
  private int[] ids = {};

  ListChunk(DataType type, boolean mayBeNull, int valueLevel) {
    this.type = type;
    this.element = ((ArrayType) type).elementType();
    this.emptyLevel = mayBeNull ? 1 : 0;
    this.valueLevel = valueLevel;
    this.values = new NumberBuffer(element);
  }

  void start(PageReader chunk) throws IOException {
    pages = chunk;
    entriesLeft = chunk.getTotalValueCount();
    rowsTaken = rows;
    dictionary = new NumberBuffer(element);
    DictionaryPage entries = chunk.readDictionaryPage();
    if (entries != null) {
      page.load(entries.getBytes());
      dictionary.readPlain(page, 0, entries.getDictionarySize());
    }
  }

  /** The next rows, which last until the next call. */
  ColumnVector next(int count) throws IOException {
    if (needsPage(count)) {
      dropTakenRows();
      while (needsPage(count)) {
        decode(pages.readPage());
      }
      elements = values.column(size, validity(nullValues, 0, size));
    }
    if (rows - rowsTaken < count) {
      throw ListFile.damaged("a list column has fewer rows than its row group");
    }
    int first = rowsTaken;
    rowsTaken += count;
    return SparkColumns.ofLists(
        type,
        Arrays.copyOfRange(starts, first, rowsTaken + 1),
        validity(nullRows, first, rowsTaken),
        elements);
  }

  private boolean needsPage(int count) {
    return entriesLeft > 0 && rows - rowsTaken <= count;
  }

  private void dropTakenRows() {
    int first = starts[rowsTaken];
    values.move(first, 0, size - first);
    nullValues = nullValues.get(first, size);
    nullRows = nullRows.get(rowsTaken, rows);
    size -= first;
    rows -= rowsTaken;
    for (int row = 0; row <= rows; row++) {
      starts[row] = starts[rowsTaken + row] - first;
    }
    rowsTaken = 0;
  }

  private void decode(DataPage data) throws IOException {
    int entries = data.getValueCount();
    entriesLeft -= entries;
    if (entries == 0) {
      return;
    }
    if (starts.length <= rows + entries) {
      starts = Arrays.copyOf(starts, rows + entries + entries / 4 + 1);
    }
    int firstRow = rows;
    boolean dense;
    Encoding encoding;
    if (data instanceof DataPageV1 v1) {
      if (v1.getRlEncoding() != Encoding.RLE || v1.getDlEncoding() != Encoding.RLE) {
        throw ListFile.damaged("a page's levels are not encoded as its footer says");
      }
      page.load(v1.getBytes());
      int end = page.readEnd();
      rows = page.readZeros(entries, size, starts, rows);
      page.moveTo(end);
      end = page.readEnd();
      dense = readDefinitions(entries);
      page.moveTo(end);
      encoding = v1.getValueEncoding();
    } else {
      DataPageV2 v2 = (DataPageV2) data;
      page.load(v2.getRepetitionLevels());
      rows = page.readZeros(entries, size, starts, rows);
      page.load(v2.getDefinitionLevels());
      dense = readDefinitions(entries);
      page.load(v2.getData());
      encoding = v2.getDataEncoding();
    }
    values.reserve(Math.addExact(size, entries));
    if (dense) {
      readValues(encoding, entries);
      size += entries;
    } else {
      readSparse(encoding, entries, firstRow);
    }
    starts[rows] = size;
  }

  /** Returns true if every entry is a value, and otherwise reads the levels. */
  private boolean readDefinitions(int entries) throws IOException {
    if (page.skipRunOf(valueLevel, entries)) {
      return true;
    }
    levels = levels.length < entries ? new int[entries + entries / 4] : levels;
    page.readInts(Integer.SIZE - Integer.numberOfLeadingZeros(valueLevel), levels, entries);
    return false;
  }

  private void readValues(Encoding encoding, int count) throws IOException {
    if (encoding == Encoding.PLAIN) {
      values.readPlain(page, size, count);
    } else if (!encoding.usesDictionary()) {
      throw ListFile.damaged("a page has the encoding " + encoding + ", which its footer omits");
    } else if (count > 0) {
      ids = ids.length < count ? new int[count + count / 4] : ids;
      page.readInts(page.readByte(), ids, count);
      values.lookUp(dictionary, ids, size, count);
    }
  }

  /** Reads a page in which some entries are no values, so that rows start earlier than assumed. */
  private void readSparse(Encoding encoding, int entries, int firstRow) throws IOException {
    int end = size;
    int present = 0;
    for (int entry = 0, row = firstRow; entry < entries; entry++) {
      if (row < rows && starts[row] == size + entry) {
        nullRows.set(row, levels[entry] < emptyLevel);
        starts[row++] = end;
      }
      if (levels[entry] == valueLevel) {
        present++;
        end++;
      } else if (levels[entry] > emptyLevel) {
        nullValues.set(end++);
      }
    }
    readValues(encoding, present);
    // Spreads the values out around the NULLs, last run first.
    int source = size + present;
    for (int target = end; target > source; ) {
      int gap = nullValues.previousSetBit(target - 1);
      int run = target - gap - 1;
      source -= run;
      values.move(source, gap + 1, run);
      target = gap;
    }
    size = end;
  }

  private static long[] validity(BitSet nulls, int from, int to) {
    BitSet range = nulls.get(from, to);
    if (range.isEmpty()) {
      return null;
    }
    range.flip(0, to - from);
    return Arrays.copyOf(range.toLongArray(), (to - from + Long.SIZE - 1) / Long.SIZE);
  }
}
