package io.github.ndarrayspark.interchange.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.interchange.internal.base.Hyperslab;
import io.github.ndarrayspark.interchange.internal.base.Place;
import io.github.ndarrayspark.interchange.internal.base.SourceFile;
import io.github.ndarrayspark.interchange.internal.grid.Element;
import io.github.ndarrayspark.interchange.internal.grid.RegionReader;
import io.github.ndarrayspark.interchange.internal.grid.Variable;
import io.github.ndarrayspark.interchange.internal.netcdf.NetCdf4Header;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Reads the files of write_hdf5_sweep.py, which also recorded what h5py reads. */
class Hdf5SweepTest {
  private static final Path FOLDER =
      Path.of(
          System.getProperty("hdf5.sweep", SourceCells.FIXTURES.resolveSibling("hdf5").toString()));
  private static final JsonNode EXPECTED = SourceCells.json(FOLDER.resolve("expected.json.gz"));

  static List<String> files() {
    List<String> names = new ArrayList<>();
    EXPECTED.fieldNames().forEachRemaining(names::add);
    return names;
  }

  @ParameterizedTest
  @MethodSource("files")
  void datasetsAndAttributesEqualWhatH5pyReadsOrAreRefusedByName(String name) {
    Place place = Place.of(Sources.find(SourceCells.CONF, FOLDER + "/" + name).get(0));
    Map<String, String> read = new TreeMap<>();
    try (SourceFile file = place.expanded().open(SourceCells.CONF)) {
      for (Variable variable : NetCdf4Header.variables(file)) {
        if (variable.path().startsWith("refused/")) {
          assertThatThrownBy(variable::storage)
              .hasMessageStartingWith("[NDARRAY_UNSUPPORTED")
              .satisfies(
                  error ->
                      assertThat(error.getMessage().replace(variable.path(), ""))
                          .contains(Variable.leaf(variable.path())));
        } else {
          read.put(variable.path(), "[%d,%d]".formatted(values(variable), attributes(variable)));
        }
      }
    }
    assertThat(read).hasSize(EXPECTED.get(name).size());
    read.forEach(
        (path, sums) ->
            assertThat(sums).as(name + " " + path).isEqualTo("" + EXPECTED.get(name).get(path)));
  }

  @Test
  void damageAnywhereIsHarmlessOrRefused(@TempDir Path folder) throws IOException {
    byte[] whole = Files.readAllBytes(SourceCells.FIXTURES.resolve("netcdf4.nc"));
    Random random = new Random(3);
    int refused = 0;
    for (int round = 0; round < 150; round++) {
      byte[] damaged = whole.clone();
      damaged[random.nextInt(whole.length)] ^= (byte) (1 + random.nextInt(255));
      try {
        assertThat(SourceCells.read(Files.write(folder.resolve("d.nc"), damaged)).columns())
            .isNotEmpty();
      } catch (ArrayException e) {
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(20);
  }

  private static long values(Variable variable) {
    Element element = variable.storage().element();
    Hyperslab whole = Hyperslab.whole(variable.shape());
    CRC32 sum = new CRC32();
    try (RegionReader reader = new RegionReader(variable.storage(), SourceCells.CONF, 0)) {
      Object buffer = reader.read(whole);
      if (element.type().equals(DType.STRING)) {
        for (int i = 0; i < whole.cells(); i++) {
          sum.update(element.text(buffer, i));
          sum.update('\n');
        }
      } else {
        sum.update((byte[]) buffer);
      }
    }
    return sum.getValue();
  }

  private static long attributes(Variable variable) {
    CRC32 sum = new CRC32();
    new TreeMap<>(variable.attributes().values())
        .forEach(
            (key, value) -> sum.update((key + "=" + value + ";").getBytes(StandardCharsets.UTF_8)));
    return sum.getValue();
  }
}
