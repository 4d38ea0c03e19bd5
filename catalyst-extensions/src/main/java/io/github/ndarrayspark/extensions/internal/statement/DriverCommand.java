package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;

/** Work that Spark runs once, on the driver, when the statement is issued, and never to EXPLAIN. */
public final class DriverCommand extends CommandShim {
  private final String description;
  private final List<Attribute> output;
  private final transient Supplier<List<Row>> work;

  public DriverCommand(String description, List<Attribute> output, Supplier<List<Row>> work) {
    this.description = description;
    this.output = output;
    this.work = work;
  }

  /** A command that returns nothing. */
  static DriverCommand of(String description, Runnable work) {
    return new DriverCommand(
        description,
        List.of(),
        () -> {
          work.run();
          return List.of();
        });
  }

  @Override
  public scala.collection.immutable.List<Row> run(SparkSession spark) {
    return Scala.seq(work.get());
  }

  @Override
  public scala.collection.immutable.List<Attribute> output() {
    return Scala.seq(output);
  }

  @Override
  public String nodeName() {
    return "ArrayCommand";
  }

  @Override
  public int productArity() {
    return 1;
  }

  @Override
  public Object productElement(int index) {
    return description;
  }

  @Override
  public boolean canEqual(Object other) {
    return other instanceof DriverCommand;
  }

  @Override
  public LogicalPlan makeCopy(Object[] fields) {
    return clone();
  }

  @Override
  public LogicalPlan clone() {
    return new DriverCommand(description, output, work);
  }
}
