import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Prints the rows of each statement, run through Spark Connect by a client without our jar. */
class ConnectQuery {
  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().remote(args[0]).getOrCreate();
    for (int i = 1; i < args.length; i++) {
      for (Row row : spark.sql(args[i]).collectAsList()) {
        System.out.println(row.mkString(" | "));
      }
    }
    spark.stop();
  }
}
