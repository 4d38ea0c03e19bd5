package io.github.ndarrayspark.connector.internal.csv;

import io.github.ndarrayspark.connector.internal.access.Transport;
import io.github.ndarrayspark.interchange.internal.Sources;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.PrunedScan;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;

/** CSV files as a table. Making one reads the files through once, unless their types are given. */
final class CsvRelation extends BaseRelation implements PrunedScan {
  private static final long MIN_SPLIT_BYTES = 1 << 22;

  private final SQLContext context;
  private final CsvOptions options;
  private final Broadcast<SerializableConfiguration> conf;
  private final List<CsvFile> files = new ArrayList<>();
  private final List<CsvColumn> columns;

  /** Opens the files. The declared schema may be null. */
  CsvRelation(SQLContext context, String path, CsvOptions options, StructType declared) {
    Configuration hadoop = context.sparkSession().sessionState().newHadoopConf();
    options.values().forEach(hadoop::set);
    this.context = context;
    this.options = options;
    this.conf = cluster().broadcast(new SerializableConfiguration(hadoop));
    for (FileStatus status : list(hadoop, path)) {
      Sniffer.sniff(hadoop, status, options).ifPresent(files::add);
    }
    if (files.isEmpty()) {
      throw SourceErrors.invalid(
          path + " is empty: it has no header and no rows. Check the path and the export.");
    }
    files.forEach(this::checkHeader);
    List<CsvColumn> found = Folding.columns(header(), options);
    StructType own = declared == null ? null : Nanos.without(declared, found);
    List<CsvColumn> typed = surveyed(DeclaredTypes.apply(found, own, options), declared == null);
    this.columns = declared == null ? Nanos.appended(typed) : Nanos.asDeclared(declared, typed);
  }

  @Override
  public SQLContext sqlContext() {
    return context;
  }

  @Override
  public StructType schema() {
    return DataTypes.createStructType(columns.stream().map(CsvColumn::field).toList());
  }

  @Override
  public long sizeInBytes() {
    return files.stream().allMatch(CsvFile::isSplittable) ? bytes() : super.sizeInBytes();
  }

  @Override
  public boolean needConversion() {
    return false;
  }

  @Override
  @SuppressWarnings("unchecked") // Without conversion, Spark takes the rows to be internal ones.
  public RDD<Row> buildScan(String[] required) {
    StructType schema = schema();
    List<CsvColumn> wanted = Stream.of(required).map(schema::fieldIndex).map(columns::get).toList();
    Broadcast<SerializableConfiguration> hadoop = conf;
    return (RDD<Row>)
        (RDD<?>) splits().flatMap(split -> split.rows(hadoop.value().value(), wanted)).rdd();
  }

  private List<CsvColumn> surveyed(List<CsvColumn> planned, boolean addsNanos) {
    String separator = files.get(0).separator();
    List<CsvColumn> open =
        planned.stream()
            .filter(
                each ->
                    Verdicts.needsEvidence(each, options, separator)
                        || (addsNanos && Converters.isTime(each.cellType())))
            .toList();
    if (open.isEmpty()) {
      return planned;
    }
    List<Evidence> evidence = survey(open);
    Verdicts verdicts = new Verdicts(options, separator, evidence);
    Iterator<Evidence> next = evidence.iterator();
    return planned.stream()
        .map(each -> open.contains(each) ? verdicts.decide(each, next.next()) : each)
        .toList();
  }

  /** A small file is read right here, which is quicker than a job and fails more plainly. */
  private List<Evidence> survey(List<CsvColumn> open) {
    Broadcast<SerializableConfiguration> hadoop = conf;
    List<List<Evidence>> parts =
        files.size() == 1 && bytes() <= MIN_SPLIT_BYTES
            ? List.of(
                new CsvSplit(files.get(0), options, 0, Long.MAX_VALUE)
                    .survey(hadoop.value().value(), open))
            : Transport.collect(splits().map(split -> split.survey(hadoop.value().value(), open)));
    for (List<Evidence> part : parts.subList(1, parts.size())) {
      for (int column = 0; column < open.size(); column++) {
        parts.get(0).get(column).merge(part.get(column));
      }
    }
    return parts.get(0);
  }

  private JavaRDD<CsvSplit> splits() {
    long share = Math.max(MIN_SPLIT_BYTES, bytes() / cluster().defaultParallelism());
    long maxBytes =
        Math.min(share, context.sparkSession().sessionState().conf().filesMaxPartitionBytes());
    List<CsvSplit> splits =
        files.stream().flatMap(file -> CsvSplit.of(file, options, maxBytes).stream()).toList();
    return Transport.parallelize(cluster().sc(), splits, splits.size());
  }

  private JavaSparkContext cluster() {
    return JavaSparkContext.fromSparkContext(context.sparkSession().sparkContext());
  }

  private long bytes() {
    return files.stream().mapToLong(CsvFile::length).sum();
  }

  private List<String> header() {
    return files.get(0).header();
  }

  private void checkHeader(CsvFile file) {
    Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    names.addAll(file.header());
    if (names.size() != header().size() || !names.containsAll(header())) {
      throw SourceErrors.invalid(
          "%s has the columns %s, but %s has %s. Read them one by one."
              .formatted(files.get(0).path(), header(), file.path(), file.header()));
    }
  }

  /** The files that match, and those in the folders that match, without Spark's markers. */
  private static List<FileStatus> list(Configuration conf, String pattern) {
    List<FileStatus> found = new ArrayList<>();
    for (FileStatus match : Sources.find(conf, pattern)) {
      try {
        for (FileStatus file : match.getPath().getFileSystem(conf).listStatus(match.getPath())) {
          if (match.isDirectory() && file.getPath().getName().matches("[._].*")) {
            continue;
          } else if (file.isDirectory()) {
            throw SourceErrors.invalid(
                "%s holds the folder %s. Give a glob that reaches the files, such as '%1$s/*/*.csv'."
                    .formatted(match.getPath(), file.getPath().getName()));
          }
          found.add(file);
        }
      } catch (IOException e) {
        throw SourceErrors.unreadable(match.getPath(), e);
      }
    }
    Collections.sort(found);
    return found;
  }
}
