package io.github.ndarrayspark.connector.internal.export;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.interchange.internal.export.StoredValues;
import io.github.ndarrayspark.interchange.internal.export.VariableHeader;
import io.github.ndarrayspark.interchange.internal.grid.Attributes;
import io.github.ndarrayspark.interchange.internal.grid.Descriptions;
import io.github.ndarrayspark.interchange.internal.grid.Element;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.types.StructField;

/** Chooses what stands for the NULL and absent cells of an exported variable, and declares it. */
record VariableFill(StoredValues values, ObjectNode attributes, Meaning meaning) {
  enum Meaning {
    /** The user asked for an ordinary number in their place. */
    NUMBER,
    /** The fill means "missing", also where the values hold it. */
    DECLARED,
    /** It meant that in the file, and does again unless a value has since come to equal it. */
    INHERITED,
    /** It is declared only if some cell needs it. */
    SPARE
  }

  static VariableFill of(StructField column, ExportOptions options) {
    String name = column.name();
    DType type = Schemas.toField(column).type();
    ObjectNode attributes = ColumnNotes.attributes(column);
    StoredValues plain = new StoredValues(name, type, null);
    plain.timeAttributes().forEach(attributes::put);
    boolean numeric = type.isInteger() || type.isFloating() || type.kind() == DType.Kind.DECIMAL;
    JsonNode declared = attributes.path(Attributes.FILL_VALUE);
    JsonNode earlier =
        ColumnNotes.json(column, Descriptions.VARIABLE)
            .path(Descriptions.ENCODING)
            .path(Attributes.FILL_VALUE);
    if (numeric && options.fill() != null) {
      if (!plain.holds(options.fill())) {
        throw options.wrong(
            ExportOptions.FILL_VALUE,
            "a number that `%s` of type %s can hold".formatted(name, type));
      }
      attributes.remove(Attributes.FILL_VALUE);
      return new VariableFill(
          new StoredValues(name, type, options.fill()), attributes, Meaning.NUMBER);
    } else if (numeric && declared.isNumber() && plain.holds(declared.numberValue())) {
      return new VariableFill(
          new StoredValues(name, type, declared.numberValue()), attributes, Meaning.DECLARED);
    } else if (type.isInteger() && earlier.isNumber() && plain.holds(earlier.numberValue())) {
      return new VariableFill(
          new StoredValues(name, type, earlier.numberValue()), attributes, Meaning.INHERITED);
    }
    attributes.remove(Attributes.FILL_VALUE);
    return new VariableFill(
        plain,
        attributes,
        plain.element().kind() == Element.Kind.FLOAT ? Meaning.DECLARED : Meaning.SPARE);
  }

  /** Readers take a chunk that is not there for the declared fill, or else for zeros. */
  boolean keepsBlanks() {
    return meaning == Meaning.NUMBER && values.fill().doubleValue() != 0;
  }

  VariableHeader header(ChunkWriter writer, List<String> dimensions, ChunkWriter.Tally tally) {
    Element element = values.element();
    double cells = Arrays.stream(writer.lengths()).asDoubleStream().reduce(1, (a, b) -> a * b);
    boolean hasGaps = (double) tally.values() < cells;
    boolean chosen = meaning == Meaning.INHERITED || meaning == Meaning.SPARE;
    if (chosen && hasGaps && tally.collides()) {
      throw new ArrayException(
          ArrayException.Code.INVALID_VALUE,
          "`%s` has both missing cells and the value %s, which would stand for them. Cast it to a wider type, or set fill_value."
              .formatted(writer.name(), values.fill()));
    }
    ObjectNode declared = attributes.deepCopy();
    if (meaning == Meaning.DECLARED
        || (chosen && hasGaps)
        || (meaning == Meaning.INHERITED && !tally.collides())) {
      declared.set(Attributes.FILL_VALUE, Descriptions.JSON.valueToTree(values.fill()));
    } else if (values.isBoolean()) {
      element = Element.ofNumpyName("|b1");
    }
    return new VariableHeader(
        writer.name(), dimensions, writer.lengths(), writer.chunks(), element, declared);
  }
}
