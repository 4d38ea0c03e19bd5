package io.github.ndarrayspark.connector.internal.csv;

import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * One file and how it is written.
 *
 * @param skippedLines the lines before the data, the header included
 * @param firstCut the least offset at which the file can be split; its length if it cannot be
 */
record CsvFile(
    String path,
    long length,
    String charset,
    String separator,
    long skippedLines,
    List<String> header,
    long firstCut)
    implements Serializable {

  boolean isSplittable() {
    return firstCut < length;
  }

  /** Records that begin in a range of bytes. The greatest long stands for the end. */
  Records records(Configuration conf, CsvOptions options, long start, long stop) {
    LinePlace place = new LinePlace(path, start, 0);
    try {
      InputStream bytes =
          start == 0 && stop == Long.MAX_VALUE
              ? CsvBytes.whole(conf, new Path(path))
              : CsvBytes.lines(conf, new Path(path), start, stop);
      CsvText text =
          new CsvText(bytes, Charset.forName(charset), place, start == 0 ? skippedLines : 0);
      return new Records(text, options.parserSettings(separator), place);
    } catch (IOException e) {
      throw SourceErrors.unreadable(path, e);
    }
  }
}
