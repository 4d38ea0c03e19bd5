package io.github.ndarrayspark.connector.internal.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import io.github.ndarrayspark.connector.PlainSpark;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("kryo")
class CsvTest {
  private static final String CLEAN =
      """
      id,day,price,levels,note
      1,2024-01-15,1234.5,"1,3,5",café
      2,2024-02-03,-0.25,"[2, 4]","a, b"
      """;
  private static final String SEMICOLONS =
      """
      id;day;price;levels;note
      1;15.01.2024;1.234,5;1,3,5;café
      2;03.02.2024;-0,25;[2, 4];a, b
      """;

  @TempDir Path folder;
  private final SparkSession spark = PlainSpark.session();

  @Test
  void filesAsPeopleSaveThemGiveTheCleanResult() throws IOException {
    Map<String, String> texts = new LinkedHashMap<>();
    texts.put("clean", CLEAN);
    texts.put("mark", "\uFEFF" + CLEAN);
    texts.put("crlf", CLEAN.replace("\n", "\r\n"));
    texts.put("cr", CLEAN.replace("\n", "\r").strip());
    texts.put("blank rows", CLEAN.replace("\n", "\n\n  \n,,,,\n"));
    texts.put("title", "Prices, 2024\n\n" + CLEAN);
    texts.put("padded title", "Prices,,,,\nSource,test,,,\n" + CLEAN);
    texts.put("trailing separator", CLEAN.replace("\n", ",\n"));
    texts.put("semicolons", SEMICOLONS);
    texts.put("hint", "sep=;\n" + SEMICOLONS);
    texts.put("tabs", CLEAN.replaceAll(",(?=[^ 35])", "\t"));
    texts.put(
        "dates", CLEAN.replace("2024-01-15", "1/15/2024").replace("2024-02-03", "3 Feb 2024"));
    Map<String, byte[]> files = new LinkedHashMap<>();
    texts.forEach((name, text) -> files.put(name, text.getBytes(StandardCharsets.UTF_8)));
    files.put("utf-16", CLEAN.getBytes(StandardCharsets.UTF_16));
    files.put("utf-16le", ("\uFEFF" + CLEAN).getBytes(StandardCharsets.UTF_16LE));
    files.put("utf-16le unmarked", CLEAN.getBytes(StandardCharsets.UTF_16LE));

    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      Path path = Files.write(folder.resolve(file.getKey() + ".csv"), file.getValue());
      assertThat(shown(reader("").load(path.toString())))
          .as(file.getKey())
          .isEqualTo(
              "id:int,day:date,price:double,levels:array<int>,note:string"
                  + " = 1 | 2024-01-15 | 1234.5 | [1, 3, 5] | café"
                  + " / 2 | 2024-02-03 | -0.25 | [2, 4] | a, b");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          a,b~1,1|2~2,           # array_delimiter=|    # a:int,b:array<int> = 1 | [1, 2] / 2 | NULL
          a,b~1,[1  2.5]         # array_delimiter=_    # a:int,b:array<double> = 1 | [1.0, 2.5]
          a,b~1,"1,5"            # array_columns=b      # a:int,b:array<int> = 1 | [1, 5]
          a,b~1,"x,y"            # array_columns=b      # a:int,b:array<string> = 1 | [x, y]
          a,b~1,"1,500"          # decimal_separator=.  # a:int,b:int = 1 | 1500
          a,b~1,"1,500"          # decimal_separator=,  # a:int,b:double = 1 | 1.5
          a;b~[[1],[],null];['x']#                      # a:array<array<int>>,b:array<string> = [[1], [], NULL] | [x]
          a,b~007,9999999999     #                      # a:string,b:bigint = 007 | 9999999999
          a,b~1,NA~2,3           # nullValue=NA         # a:int,b:int = 1 | NULL / 2 | 3
          a,b~1,x~2,3            # column_types=b STRING # a:int,b:string = 1 | x / 2 | 3
          a,b~1,01/02/2024       # date_order=dmy       # a:int,b:date = 1 | 2024-02-01
          a,b~1,240201           # dateFormat=yyMMdd    # a:int,b:date = 1 | 2024-02-01
          a,b~1,01/13/1965~2,1975-02-23T02:58:41.000Z # # a:int,b:timestamp = 1 | 1965-01-13 00:00:00 / 2 | 1975-02-23 02:58:41
          a,b~TRUE,2021.12.01T09:15:02.500 # timeZone=Asia/Shanghai # a:boolean,b:timestamp = true | 2021-12-01 01:15:02.5
          x,2019~a,1             # header=true          # x:string,2019:int = a | 1
          ,a~0,"x~y ""z""\"      #                      # _c0:int,a:string = 0 | x~y "z"
          t,P1,V1,P2,V2~0,1.5,7,2,  # fold_columns=true # t:int,P:array<double>,V:array<int> = 0 | [1.5, 2.0] | [7, NULL]
          B_10,B_9,C1,C2~1,2,3,4 # fold_columns=b       # B:array<int>,C1:int,C2:int = [2, 1] | 3 | 4
          a,b,c~n/a,NA,-~2,NA,2024-01-02~NULL,x,? #     # a:int,b:string,c:date = NULL | NA | NULL / 2 | NA | 2024-01-02 / NULL | x | NULL
          a,b~NA,none~NA,none~2.5,low~NA,5 #            # a:double,b:string = NULL | none / NULL | none / 2.5 | low / NULL | 5
          a,b~1,"[1, NA]"~2,n/a  # column_types=a INT   # a:int,b:array<int> = 1 | [1, NULL] / 2 | NULL
          a,b~"1,010.5","1,500"~7.25,3 #                # a:double,b:int = 1010.5 | 1500 / 7.25 | 3
          a,b~"-12,34,567.50","1,00,000" #              # a:double,b:int = -1234567.5 | 100000
          a,b~0.5,"12,000"       #                      # a:double,b:int = 0.5 | 12000
          a,b~1,"10,20,300"      #                      # a:int,b:array<int> = 1 | [10, 20, 300]
          a;b;c~{{1,2},{NULL}};{x,"y}"};{1} # array_columns=a,b # a:array<array<int>>,b:array<string>,c:string = [[1, 2], [NULL]] | [x, y}] | {1}
          a;b~[[1]];{2}          # column_types=a DOUBLE[][], b DECIMAL(3, 1) [] # a:array<array<double>>,b:array<decimal(3,1)> = [[1.0]] | [2.0]
          a[0].p,a[1].p,Bid1Size,Bid2Size,r_1d,r_5d~1,2,3,4,5,6 # fold_columns=true # a_p:array<int>,BidSize:array<int>,r_1d:int,r_5d:int = [1, 2] | [3, 4] | 5 | 6
          t,u~1969-12-31 23:59:59.999999007,2024-01-01 00:00:00.000001000~NA,NA # # t:timestamp,u:timestamp,t_nanos:int = 1969-12-31 23:59:59.999999 | 2024-01-01 00:00:00.000001 | 7 / NULL | NULL | NULL
          1,2,3,4                # header=false&fold_repeating=p,q # p:array<int>,q:array<int> = [1, 3] | [2, 4]
          """)
  void readsAsAsked(String lines, String options, String expected) throws IOException {
    assertThat(shown(load(lines, options))).isEqualTo(expected.replace('~', '\n'));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '\u00B4',
      textBlock =
          """
          a,b~1,2~3,tbd~5,6      #                   # line 3 of # nullValue = 'tbd'
          a,b~1,"100,200,300"    #                   # `100,200,300` # array_columns
          a1p,a3p~1,2            # fold_columns=true # `a3p` follows `a1p` # fold_columns
          a,b~1,01/02/2024       #                   # `01/02/2024` # date_order
          a,b~1,13/01/2024~2,01/13/2024 #            # line 3 of # not a date
          a,b~1,2024-01-01~2,2024-02-30 #            # `2024-02-30` # not a date
          a,b~1,"1,500"          #                   # `1,500` # decimal_separator
          a;b~1;1.500            #                   # `1.500` # decimal_separator
          a,b~1,2~3~4,5          #                   # line 3 of # 1 fields instead of 2
          a,b~1,2~3,4,5~6,7      #                   # `3,4,5` # 3 fields instead of 2
          a,b~1,x~2,"y~3,z       #                   # line 3 of # never closed
          a,b~1,"x\\"y"          #                   # line 2 of # escape
          1,2~3,4                #                   # `1` looks like a value # header = 'false'
          a,A~1,2                #                   # two columns # `A`
          a,b~1,1.5              # column_types=b INT # `1.5` # is no INT
          a,b~1,"1,x"            # column_types=b ARRAY<INT> # `1,x` # ARRAY<INT>
          a,b~1,2                # column_types=c INT # no column `c` # [a, b]
          a,b~1,2                # column_types=b MAP<INT, INT> # MAP<INT, INT> # not supported
          a,b~1,2                # column_types=b    # column_types # names and types
          P0,P1,P3~1,2,3         # fold_columns=true # `P3` follows `P1` # fold_columns
          P0,P1~1,2              # fold_columns=Q    # fold_columns is 'Q' # [P]
          a,b~1,2                # date_order=ymd    # date_order is 'ymd' # 'dmy' or 'mdy'
          ~ ~                    #                   # is empty # Check
          """)
  void refusesNamingCauseAndRemedy(String lines, String options, String cause, String remedy) {
    assertThatThrownBy(() -> load(lines, options).collectAsList())
        .hasMessageContaining(cause)
        .hasMessageContaining(remedy);
  }

  @Test
  void codePageIsRefusedUntilNamed() throws IOException {
    String path =
        Files.write(folder.resolve("a.csv"), CLEAN.getBytes(Charset.forName("windows-1252")))
            .toString();

    assertThatThrownBy(() -> reader("").load(path)).hasMessageContainingAll("line 2", "encoding");
    assertThat(shown(reader("encoding=windows-1252").load(path))).contains("café");
  }

  @Test
  void folderOfCompressedFilesMatchesColumnsByName() throws IOException {
    try (OutputStream gzip =
            new GZIPOutputStream(Files.newOutputStream(folder.resolve("1.csv.gz")));
        ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(folder.resolve("2.zip")))) {
      gzip.write("a,b\n1,x\n".getBytes(StandardCharsets.UTF_8));
      zip.putNextEntry(new ZipEntry("inner.tsv"));
      zip.write("B\tA\ny\t2.5\n".getBytes(StandardCharsets.UTF_8));
    }

    assertThat(shown(reader("").load(folder.toString())))
        .isEqualTo("a:double,b:string = 1.0 | x / 2.5 | y");
    assertThat(shown(reader("").schema("b STRING, a DECIMAL(3, 1)").load(folder.toString())))
        .isEqualTo("b:string,a:decimal(3,1) = x | 1.0 / y | 2.5");
  }

  @Test
  void zstandardNeedsNoNativeHadoopAndASchemaCanAskForNanoseconds() throws IOException {
    byte[] text = "t\n2024-01-01 00:00:00.000000250\n".getBytes(StandardCharsets.UTF_8);
    String path = Files.write(folder.resolve("a.csv.zst"), Zstd.compress(text)).toString();

    assertThat(shown(reader("").schema("t_nanos INT, t TIMESTAMP").load(path)))
        .isEqualTo("t_nanos:int,t:timestamp = 250 | 2024-01-01 00:00:00");
  }

  @Test
  void splitFileGivesEveryRowOnce() throws IOException {
    String rows = IntStream.range(0, 40).mapToObj(i -> i + ",x\r\n").collect(Collectors.joining());
    Path file = Files.writeString(folder.resolve("a.csv"), "A long title\r\n\r\nn,s\r\n" + rows);
    SparkSession session = PlainSpark.newSession();
    session.conf().set("spark.sql.files.maxPartitionBytes", 11);

    Dataset<Row> read = session.read().format("ndarray_csv").load(file.toString());

    assertThat(read.rdd().getNumPartitions()).isGreaterThan(15);
    assertThat(PlainSpark.rows(read.select("n")))
        .isEqualTo(IntStream.range(0, 40).mapToObj(Integer::toString).toList());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "sep=\t&array_delimiter=;&array_brackets=false"})
  void whatIsWrittenReadsBack(String options) {
    Dataset<Row> data =
        spark.sql(
            """
            SELECT * FROM VALUES
              (1, array(0.1D, -0.0D, double('NaN'), NULL), array(array(1), array(), NULL),
               array('a,"b"]', 'null', '', NULL, 'c\\\\\\n'), ' x"; ', TIMESTAMP '2024-01-01 01:02:03.456789'),
              (2, array(), NULL, array(NULL), 'two\\nlines', NULL)
            AS t(id, `a.b`, nested, words, note, at)
            """);
    String path = folder.resolve("out").toString();

    data.write().format("ndarray_csv").options(options(options)).save(path);

    assertThat(shown(reader(options).schema(data.schema()).load(path))).isEqualTo(shown(data));
    assertThat(shown(reader(options).load(path))).isEqualTo(shown(data));
  }

  private Dataset<Row> load(String lines, String options) throws IOException {
    Path file = Files.writeString(folder.resolve("a.csv"), lines.replace('~', '\n') + "\n");
    return reader(options).load(file.toString());
  }

  private DataFrameReader reader(String options) {
    return spark.read().format("ndarray_csv").options(options(options));
  }

  /** Options written as a=b&c=d, where a lone _ stands for a space. */
  private static Map<String, String> options(String text) {
    return Stream.of(Objects.toString(text, "").split("&"))
        .filter(option -> !option.isEmpty())
        .map(option -> option.split("=", 2))
        .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1].equals("_") ? " " : pair[1]));
  }

  private static String shown(Dataset<Row> data) {
    String columns = data.schema().catalogString();
    return columns.substring("struct<".length(), columns.length() - 1)
        + " = "
        + String.join(" / ", PlainSpark.rows(data));
  }
}
