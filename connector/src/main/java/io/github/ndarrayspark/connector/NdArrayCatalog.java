package io.github.ndarrayspark.connector;

import io.github.ndarrayspark.connector.internal.catalog.WarehouseCatalog;

/**
 * A catalog of arrays that needs no metastore. The extension registers one named {@code ndarray}.
 * To add another, set {@code spark.sql.catalog.NAME} to this class and {@code
 * spark.sql.catalog.NAME.warehouse} to its folder.
 */
public final class NdArrayCatalog extends WarehouseCatalog {}
