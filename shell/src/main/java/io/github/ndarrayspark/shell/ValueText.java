package io.github.ndarrayspark.shell;

import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;

/** Spells the values of a row, with timestamps in the session's time zone. */
record ValueText(ZoneId zone) {
  String of(Object value) {
    if (value instanceof scala.collection.Map<?, ?> map) {
      StringJoiner text = new StringJoiner(", ", "{", "}");
      map.foreach(entry -> text.add(of(entry._1()) + " -> " + of(entry._2())));
      return text.toString();
    }
    if (value instanceof scala.collection.Iterable<?> items) {
      StringJoiner text = new StringJoiner(", ", "[", "]");
      items.foreach(item -> text.add(of(item)));
      return text.toString();
    }
    if (value instanceof Row struct) {
      return IntStream.range(0, struct.size())
          .mapToObj(i -> of(struct.get(i)))
          .collect(Collectors.joining(", ", "{", "}"));
    }
    if (value instanceof Timestamp time) {
      return of(time.toInstant());
    }
    if (value instanceof Instant instant) {
      return of(LocalDateTime.ofInstant(instant, zone));
    }
    if (value instanceof LocalDateTime time) {
      return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time).replace('T', ' ');
    }
    if (value instanceof BigDecimal decimal) {
      return decimal.toPlainString();
    }
    if (value instanceof byte[] bytes) {
      return "X'" + HexFormat.of().withUpperCase().formatHex(bytes) + "'";
    }
    return value == null ? "NULL" : value.toString();
  }
}
