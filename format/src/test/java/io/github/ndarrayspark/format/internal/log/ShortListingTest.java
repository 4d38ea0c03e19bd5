package io.github.ndarrayspark.format.internal.log;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShortListingTest {
  @Test
  void listingThatEndsEarlyTakesNoReaderBack(@TempDir Path folder) {
    Storage real = Storage.at(folder.toString(), new Configuration(false));
    AtomicInteger shortListings = new AtomicInteger();
    Storage flaky =
        (Storage)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Storage.class},
                (proxy, method, arguments) ->
                    method.getName().equals("list") && shortListings.getAndDecrement() > 0
                        ? real.list((String) arguments[0]).stream()
                            .filter(file -> file.path().equals(Segment.entryPath(0)))
                            .toList()
                        : call(real, method, arguments));
    ArrayLog writer = ArrayLog.unshared(real);
    ArrayLog reader = ArrayLog.unshared(flaky);
    Snapshot base =
        writer.commit(
            null,
            Change.create(
                ArraySchema.table(List.of(Field.of("v", DType.INT32)), List.of()), Map.of()));
    writer.commit(base, Change.of("WRITE"));
    assertThat(reader.latest().version()).isOne();
    writer.commit(base, Change.of("WRITE"));

    shortListings.set(1);
    assertThat(reader.latest().version()).isEqualTo(2);
    shortListings.set(100);
    assertThat(reader.latest().version()).isEqualTo(2);
  }

  private static Object call(Storage storage, Method method, Object[] arguments) throws Throwable {
    try {
      return method.invoke(storage, arguments);
    } catch (InvocationTargetException e) {
      throw e.getCause();
    }
  }
}
