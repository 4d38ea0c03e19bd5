package io.github.ndarrayspark.connector.internal.csv;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Works out from its first lines how a file is written, where the options do not say. */
final class Sniffer {
  private static final Logger LOG = LoggerFactory.getLogger(Sniffer.class);
  private static final int HEAD_BYTES = 1 << 20;
  private static final int SAMPLE_RECORDS = 100;
  private static final int MAX_TITLE_RECORDS = 30;

  /** Rarest in text first, so that a tie goes to the one that is least likely an accident. */
  private static final List<String> SEPARATORS = List.of("\t", ";", "|", ",");

  private final CsvOptions options;
  private final String path;
  private final byte[] head;
  private final Charset charset;

  private record Line(List<String> fields, LinePlace place) {
    /** The fields up to the last that is not blank. */
    List<String> used() {
      int count = fields.size();
      while (fields.get(count - 1).isBlank()) {
        count--;
      }
      return fields.subList(0, count);
    }
  }

  /** The first records under one separator, and the failure that cut them short, if any. */
  private record Sample(String separator, List<Line> lines, ArrayException failure) {
    int usualWidth() {
      Map<Integer, Long> counts = new HashMap<>();
      lines.forEach(line -> counts.merge(line.fields().size(), 1L, Long::sum));
      return counts.entrySet().stream()
          .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry::getKey))
          .map(Map.Entry::getKey)
          .orElse(1);
    }

    long score() {
      int width = usualWidth();
      return width < 2 ? 0 : lines.stream().filter(line -> line.fields().size() >= 2).count();
    }
  }

  private Sniffer(CsvOptions options, String path, byte[] head) {
    this.options = options;
    this.path = path;
    this.head = head;
    this.charset = charset();
  }

  /** The file's layout, or nothing where it has no record at all. */
  static Optional<CsvFile> sniff(Configuration conf, FileStatus file, CsvOptions options) {
    try (InputStream bytes = CsvBytes.whole(conf, file.getPath())) {
      Sniffer sniffer =
          new Sniffer(options, file.getPath().toString(), bytes.readNBytes(HEAD_BYTES));
      return sniffer.layout(file.getLen(), !CsvBytes.isCompressed(conf, file.getPath()));
    } catch (IOException e) {
      throw SourceErrors.unreadable(file.getPath(), e);
    }
  }

  private Optional<CsvFile> layout(long length, boolean plain) {
    String first =
        new String(head, 0, Math.min(64, head.length), charset).lines().findFirst().orElse("");
    String hint = first.replace("\uFEFF", "").replace("\"", "");
    boolean hinted = hint.matches("(?i)sep=.");
    long skipped = options.skipRows().orElse(hinted ? 1 : 0);
    Sample sample =
        options
            .separator()
            .or(() -> Optional.of(hint).filter(each -> hinted).map(each -> each.substring(4)))
            .map(separator -> sample(separator, skipped))
            .orElseGet(() -> likeliest(skipped));
    // A sample that stops short of the end of the file may stop inside a quote or a character.
    if (sample.failure() != null && (head.length < HEAD_BYTES || sample.lines().isEmpty())) {
      throw sample.failure();
    } else if (sample.lines().isEmpty()) {
      return Optional.empty();
    }

    boolean named = options.flag("header").orElse(true);
    Line top = named && options.skipRows().isEmpty() ? belowTitle(sample) : sample.lines().get(0);
    boolean spansLines =
        options.flag("multiLine").orElse(false)
            || sample.lines().stream().anyMatch(line -> line.fields().toString().contains("\n"));
    boolean bytewise = Arrays.equals("\n".getBytes(charset), new byte[] {'\n'});
    long above = named ? top.place().line() : skipped;
    return Optional.of(
        new CsvFile(
            path,
            length,
            charset.name(),
            sample.separator(),
            above,
            named ? names(top) : unnamed(top.fields().size()),
            plain && bytewise && !spansLines ? offsetAfter(above).orElse(length) : length));
  }

  private OptionalLong offsetAfter(long lines) {
    return LongStream.range(0, head.length)
        .filter(at -> at == 0 || head[(int) at - 1] == '\n')
        .skip(lines)
        .findFirst();
  }

  private Charset charset() {
    String start = new String(head, 0, Math.min(4, head.length), StandardCharsets.ISO_8859_1);
    if (start.startsWith("\357\273\277")) {
      return StandardCharsets.UTF_8;
    } else if (start.equals("\377\376\0\0") || start.equals("\0\0\376\377")) {
      return Charset.forName("UTF-32");
    } else if (start.startsWith("\377\376") || start.startsWith("\376\377")) {
      return StandardCharsets.UTF_16;
    } else if (options.encoding().isPresent()) {
      return options.encoding().get();
    } else if (start.equals("PK\3\4")) {
      throw SourceErrors.unsupported(path, "a workbook or archive", "Save the sheet as CSV.");
    } else if (start.matches("[^\0]\0[^\0]\0")) {
      return StandardCharsets.UTF_16LE;
    }
    return start.matches("\0[^\0]\0[^\0]") ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
  }

  private Sample likeliest(long skipped) {
    Sample best = null;
    for (String separator : SEPARATORS) {
      Sample sample = sample(separator, skipped);
      boolean plainComma = separator.equals(",") && best.score() == 0;
      best = best == null || sample.score() > best.score() || plainComma ? sample : best;
    }
    boolean tabs = path.toLowerCase(Locale.ROOT).matches(".*\\.(tsv|tab)(\\.\\w+)?");
    return best.score() == 0 && tabs ? sample("\t", skipped) : best;
  }

  private Sample sample(String separator, long skipped) {
    LinePlace start = new LinePlace(path, 0, 0);
    CsvText text = new CsvText(new ByteArrayInputStream(head), charset, start, skipped);
    List<Line> lines = new ArrayList<>();
    try (Records records = new Records(text, options.parserSettings(separator), start)) {
      while (lines.size() < SAMPLE_RECORDS) {
        String[] fields = records.next();
        if (fields == null) {
          break;
        }
        lines.add(new Line(List.of(fields), records.place()));
      }
      return new Sample(separator, lines, null);
    } catch (ArrayException e) {
      return new Sample(separator, lines, e);
    }
  }

  /** The header is the first record that fills more than half of the table's width. */
  private Line belowTitle(Sample sample) {
    int widest = sample.lines().stream().mapToInt(line -> line.used().size()).max().orElseThrow();
    int width = Math.min(widest, sample.usualWidth());
    for (Line line :
        sample.lines().subList(0, Math.min(MAX_TITLE_RECORDS, sample.lines().size()))) {
      List<String> used = line.used();
      long filled = used.stream().filter(field -> !field.isBlank()).count();
      boolean unnamedIndex = used.size() == width && filled == width - 1 && used.get(0).isBlank();
      if (2 * filled > width || unnamedIndex) {
        return line;
      }
      LOG.warn("Taking {} for a title above the header: {}", line.place(), used);
    }
    throw sample
        .lines()
        .get(0)
        .place()
        .error(
            "no header begins, nor does one follow",
            "Set skip_rows to the number of lines above the header, or header = 'false'.");
  }

  private List<String> names(Line header) {
    TimeParser times = new TimeParser(options);
    List<String> names = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (String field : header.used()) {
      String name = field.isBlank() ? "_c" + names.size() : field.strip();
      boolean value =
          (name.matches(".*\\d.*") && Numbers.POINT.canonical(name) != null)
              || (Numbers.COMMA.canonical(name) != null && name.contains(","))
              || times.parse(name, true) != null
              || times.parse(name, false) != null;
      if (value && options.flag("header").isEmpty()) {
        throw header
            .place()
            .error(
                "`%s` looks like a value where a column's name belongs".formatted(name),
                "Set header = 'false' if the file has no header, header = 'true' if these are the"
                    + " names, or skip_rows to the number of lines above the header.");
      } else if (!seen.add(name.toLowerCase(Locale.ROOT))) {
        throw header
            .place()
            .error(
                "two columns are called `%s`".formatted(name),
                "Rename one, or set skip_rows if the header is further down.");
      }
      names.add(name);
    }
    return names;
  }

  private static List<String> unnamed(int count) {
    return IntStream.range(0, count).mapToObj(column -> "_c" + column).toList();
  }
}
