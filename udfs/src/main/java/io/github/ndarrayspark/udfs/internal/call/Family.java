package io.github.ndarrayspark.udfs.internal.call;

import java.util.List;

/** Functions that share a section of the reference page. */
public record Family(String title, String introduction, List<Definition> definitions) {}
