package io.github.ndarrayspark.shell;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import org.apache.spark.sql.Row;

/**
 * One JSON object a row. Times are ISO 8601 in the session's zone, and binary is Base64. NaN and
 * the infinities, which JSON lacks, are strings.
 */
record JsonLines(ZoneId zone) implements Lines {
  private static final JsonFactory FACTORY = new JsonFactory();

  @Override
  public String header() {
    return "";
  }

  @Override
  public String line(Row row) {
    return json(row) + "\n";
  }

  /** A value that is not NULL as JSON, but without the quotes of a string. */
  String text(Object value) {
    if (value instanceof Row || value instanceof scala.collection.Iterable<?>) {
      return json(value);
    }
    if (value instanceof Timestamp time) {
      return text(time.toInstant());
    }
    if (value instanceof Instant instant) {
      return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(instant.atZone(zone));
    }
    if (value instanceof LocalDateTime time) {
      return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
    }
    if (value instanceof BigDecimal decimal) {
      return decimal.toPlainString();
    }
    return value instanceof byte[] bytes
        ? Base64.getEncoder().encodeToString(bytes)
        : value.toString();
  }

  private String json(Object value) {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = FACTORY.createGenerator(text)) {
      write(value, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private void write(Object value, JsonGenerator out) throws IOException {
    if (value == null) {
      out.writeNull();
    } else if (value instanceof Row struct) {
      String[] names = struct.schema().fieldNames();
      out.writeStartObject();
      for (int i = 0; i < names.length; i++) {
        out.writeFieldName(names[i]);
        write(struct.get(i), out);
      }
      out.writeEndObject();
    } else if (value instanceof scala.collection.Map<?, ?> map) {
      out.writeStartObject();
      for (var entries = map.iterator(); entries.hasNext(); ) {
        var entry = entries.next();
        out.writeFieldName(text(entry._1()));
        write(entry._2(), out);
      }
      out.writeEndObject();
    } else if (value instanceof scala.collection.Iterable<?> items) {
      out.writeStartArray();
      for (var rest = items.iterator(); rest.hasNext(); ) {
        write(rest.next(), out);
      }
      out.writeEndArray();
    } else if (value instanceof Boolean truth) {
      out.writeBoolean(truth);
    } else if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
      out.writeNumber(text(number));
    } else {
      out.writeString(text(value));
    }
  }
}
