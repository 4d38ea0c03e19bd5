package io.github.ndarrayspark.connector.internal.compute;

import io.github.ndarrayspark.connector.internal.access.ArrayView;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.compute.Arithmetic;
import io.github.ndarrayspark.format.internal.compute.Pairing;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Field;
import java.util.Set;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/**
 * Two arrays combined cell by cell: the left one's dimensions, then the result under the
 * attribute's name.
 */
public final class ElementwiseTable implements SupportsRead {
  private final ArrayView left;
  private final ArrayView right;
  private final String attribute;
  private final Arithmetic arithmetic;

  /** The fill stands in for a cell that one side lacks; it may be null. */
  public ElementwiseTable(
      ArrayView left, ArrayView right, String operation, String attribute, Number fill) {
    Pairing.check(
        left.ref().name(), left.snapshot().schema(), right.ref().name(), right.snapshot().schema());
    this.left = left;
    this.right = right;
    this.attribute = operand(left, attribute).name();
    this.arithmetic =
        new Arithmetic(
            Arithmetic.Operation.parse(operation),
            operand(left, attribute).type(),
            operand(right, attribute).type(),
            fill);
  }

  @Override
  public String name() {
    return "%s %s %s".formatted(left.ref(), arithmetic.operation(), right.ref());
  }

  @Override
  @SuppressWarnings("deprecation") // Spark derives the newer columns() from it.
  public StructType schema() {
    StructField[] dimensions =
        left.snapshot().schema().dimensions().stream()
            .map(Schemas::toStructField)
            .toArray(StructField[]::new);
    return new StructType(dimensions).add(attribute, Schemas.toSpark(arithmetic.type()));
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(TableCapability.BATCH_READ);
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
    return new ElementwiseScan(left, right, attribute, arithmetic, schema());
  }

  private static Field operand(ArrayView array, String attribute) {
    ArraySchema schema = array.snapshot().schema();
    int column = schema.indexOf(attribute);
    if (column < schema.rank() || !Arithmetic.accepts(schema.field(column).type())) {
      throw new ArrayException(
          ArrayException.Code.INVALID_ARGUMENT,
          "`%s` has no numeric attribute `%s`. Use one of %s."
              .formatted(
                  array.ref(),
                  attribute,
                  schema.attributes().stream()
                      .filter(field -> Arithmetic.accepts(field.type()))
                      .map(Field::name)
                      .toList()));
    }
    return schema.field(column);
  }
}
