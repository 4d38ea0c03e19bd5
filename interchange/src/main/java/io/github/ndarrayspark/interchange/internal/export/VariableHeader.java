package io.github.ndarrayspark.interchange.internal.export;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.ndarrayspark.interchange.internal.grid.Element;
import java.util.List;

/** What a file declares about one variable. Its attributes hold the fill value, if it has one. */
@SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
public record VariableHeader(
    String name,
    List<String> dimensions,
    long[] shape,
    long[] chunks,
    Element element,
    ObjectNode attributes) {}
