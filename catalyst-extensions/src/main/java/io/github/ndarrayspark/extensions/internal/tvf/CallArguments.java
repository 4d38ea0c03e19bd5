package io.github.ndarrayspark.extensions.internal.tvf;

import io.github.ndarrayspark.connector.internal.catalog.ArrayNames;
import io.github.ndarrayspark.connector.internal.catalog.NamedArray;
import io.github.ndarrayspark.connector.internal.convert.Times;
import io.github.ndarrayspark.connector.internal.table.ArrayTable;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.scan.ReadTime;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedArgumentExpression;
import org.apache.spark.sql.catalyst.expressions.OuterReference;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.unsafe.types.UTF8String;

/** The constant arguments of one NDARRAY call, by name. NULL stands for one that is left out. */
final class CallArguments {
  private final Signature signature;
  private final Map<String, Literal> values = new HashMap<>();

  CallArguments(Signature signature, List<Expression> arguments) {
    this.signature = signature;
    for (int i = 0; i < arguments.size(); i++) {
      if (arguments.get(i) instanceof NamedArgumentExpression named) {
        put(named.key().toLowerCase(Locale.ROOT), named.value());
      } else if (i < signature.parameters().size()) {
        put(signature.parameters().get(i), arguments.get(i));
      } else {
        throw misuse("it takes at most " + signature.parameters().size() + " arguments");
      }
    }
    for (String name : signature.parameters().subList(0, signature.required())) {
      if (!values.containsKey(name)) {
        throw misuse("`" + name + "` is missing");
      }
    }
  }

  /** The live array that an argument names. */
  NamedArray array(String name) {
    ArrayNames names = ArrayNames.of(SparkSession.active());
    return name.equals(AsOf.TABLE) ? names.openTable(string(name)) : names.open(string(name));
  }

  /** The same at the times that the call gives. */
  ArrayTable arrayAsOf(String name) {
    NamedArray array = array(name);
    OptionalLong system = systemMillis();
    OptionalLong valid = micros(AsOf.VALID_TIME);
    return system.isEmpty() && valid.isEmpty()
        ? array
        : array.asOf(new ReadTime(system.orElse(Long.MAX_VALUE), valid));
  }

  OptionalLong systemMillis() {
    return micros(AsOf.SYSTEM_TIME).stream().map(Times::millisOfMicros).findFirst();
  }

  Optional<Literal> optional(String name) {
    return Optional.ofNullable(values.get(name)).filter(value -> value.value() != null);
  }

  String string(String name) {
    return optional(name)
        .filter(value -> value.value() instanceof UTF8String)
        .orElseThrow(() -> wrong(name, "a string"))
        .value()
        .toString();
  }

  /** A list of strings, or one. */
  Optional<List<String>> strings(String name) {
    return optional(name)
        .map(
            value -> {
              List<Literal> items = Constants.items(value).orElse(List.of(value));
              if (!items.stream().allMatch(item -> item.value() instanceof UTF8String)) {
                throw wrong(name, "a list of names, such as ['v']");
              }
              return items.stream().map(item -> item.value().toString()).toList();
            });
  }

  /** A map or a struct of options, each value as text. */
  Map<String, String> options(String name) {
    Map<String, String> options = new HashMap<>();
    optional(name)
        .map(
            value ->
                Constants.entries(value)
                    .orElseThrow(() -> wrong(name, "a map, such as map('header', 'false')")))
        .orElse(List.of())
        .forEach(entry -> options.put(entry.getKey(), entry.getValue().toString()));
    return options;
  }

  /** A whole number that is not negative. */
  Optional<Long> count(String name) {
    return optional(name)
        .map(
            value -> {
              if (!Constants.isInteger(value) || ((Number) value.value()).longValue() < 0) {
                throw wrong(name, "a whole number, 0 or more");
              }
              return ((Number) value.value()).longValue();
            });
  }

  Optional<Literal> number(String name) {
    if (optional(name).filter(value -> !(value.dataType() instanceof NumericType)).isPresent()) {
      throw wrong(name, "a number");
    }
    return optional(name);
  }

  boolean flag(String name) {
    if (optional(name).filter(value -> !(value.value() instanceof Boolean)).isPresent()) {
      throw wrong(name, "true or false");
    }
    return optional(name).map(value -> (Boolean) value.value()).orElse(false);
  }

  /** One of the given upper-case words, in any case. */
  String word(String name, Collection<String> choices) {
    String word = string(name).strip().toUpperCase(Locale.ROOT);
    if (!choices.contains(word)) {
      throw wrong(name, "one of " + choices);
    }
    return word;
  }

  ArrayException wrong(String name, String expected) {
    return new ArrayException(
        ArrayException.Code.INVALID_ARGUMENT,
        "%s cannot take %s as `%s`. Give %s."
            .formatted(signature.name(), values.get(name).sql(), name, expected));
  }

  ArrayException misuse(String problem) {
    return signature.misuse(problem);
  }

  @Override
  public String toString() {
    return signature.parameters().stream()
        .filter(values::containsKey)
        .map(name -> values.get(name).sql())
        .collect(Collectors.joining(", ", signature.name() + "(", ")"));
  }

  private void put(String name, Expression value) {
    boolean isTime = name.equals(AsOf.SYSTEM_TIME) || name.equals(AsOf.VALID_TIME);
    if (isTime ? !signature.takesTimes() : !signature.parameters().contains(name)) {
      throw misuse(isTime ? "it takes no AS OF" : "it has no parameter `" + name + "`");
    }
    if (!value.references().isEmpty() || value.exists(OuterReference.class::isInstance)) {
      throw misuse("`" + name + "` must be a constant, not a column");
    }
    if (values.put(name, Constants.evaluate(value)) != null) {
      throw misuse("`" + name + "` is given twice");
    }
  }

  /** A NULL time is refused, since to read the present instead would hide the mistake. */
  private OptionalLong micros(String name) {
    Literal time = values.get(name);
    if (time == null) {
      return OptionalLong.empty();
    }
    if (time.value() != null && (Constants.isInteger(time) || time.value() instanceof UTF8String)) {
      return OptionalLong.of(Times.micros(SparkSession.active(), time.value().toString()));
    }
    if (time.value() == null
        || !Set.of(DataTypes.TimestampType, DataTypes.TimestampNTZType, DataTypes.DateType)
            .contains(time.dataType())) {
      throw wrong(name, "epoch milliseconds, a timestamp or a string");
    }
    return OptionalLong.of((Long) Constants.cast(time, DataTypes.TimestampType).value());
  }
}
