import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Prints each statement's rows or error, as a Spark Connect client without our jar gets them. */
class ConnectQuery {
  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().remote(args[0]).getOrCreate();
    for (int i = 1; i < args.length; i++) {
      try {
        for (Row row : spark.sql(args[i]).collectAsList()) {
          System.out.println(row.mkString(" | "));
        }
      } catch (Exception e) {
        System.out.println(e.getClass().getSimpleName() + ": " + e.getMessage());
      }
    }
    spark.stop();
  }
}
