package io.github.ndarrayspark.connector.internal.catalog;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.io.Locations;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Attachments;
import io.github.ndarrayspark.format.internal.wasm.Sandbox;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** The option that has WebAssembly modules encode attributes: {@code 'v path, w path'}. */
final class ModuleOption {
  static final String KEY = "wasm_encodings";

  private ModuleOption() {}

  /** Reads and checks the files now. The attributes that are not named go back to our encodings. */
  static UnaryOperator<ArraySchema> parse(String value, Configuration settings) {
    Function<ArraySchema, ArraySchema> all = Attachments::retireAll;
    boolean isUnset = value == null || value.strip().equalsIgnoreCase("null");
    for (String item : OptionText.items(isUnset ? "" : value)) {
      int end = OptionText.endOfName(item);
      String attribute = OptionText.unquoteName(item.substring(0, end));
      String file = OptionText.unquote(item.substring(end).strip());
      if (file.isEmpty()) {
        throw Settings.invalid(
            KEY, value, "attributes, each with a file, as in 'v /tmp/rice.wasm'");
      }
      Path path = Locations.parse(file);
      byte[] module = read(path, settings);
      Sandbox.check(path.getName(), module, settings);
      all = all.andThen(schema -> Attachments.attach(schema, attribute, path.getName(), module));
    }
    return all::apply;
  }

  /** The attributes that a module now encodes, each with its name. */
  static Stream<String> show(ArraySchema schema) {
    return schema.attributes().stream()
        .flatMap(
            field ->
                Attachments.writerName(field).map(name -> field.name() + ": " + name).stream());
  }

  private static byte[] read(Path path, Configuration settings) {
    try (InputStream in = path.getFileSystem(settings).open(path)) {
      return in.readNBytes(Sandbox.MOST_MODULE_BYTES + 1);
    } catch (IOException e) {
      throw new ArrayException(
          e instanceof FileNotFoundException
              ? ArrayException.Code.NOT_FOUND
              : ArrayException.Code.STORAGE_FAILURE,
          "Cannot read the module %s: %s. Give a file that the driver can read."
              .formatted(path, e.getMessage()),
          e);
    }
  }
}
