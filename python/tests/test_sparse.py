import numpy as np
import pytest
from numpy.testing import assert_array_equal

import ndarray_spark as nd


@pytest.fixture(scope="module")
def counts(spark):
    spark.sql(
        "CREATE ARRAY counts DIMS (r INT32 DOMAIN [0, 4), c INT32 DOMAIN [0, 5))"
        " ATTRS (n INT32) TILE_EXTENTS (2, 2)"
    )
    spark.sql("INSERT INTO counts VALUES (0, 3, 7), (2, 1, 9), (2, 2, NULL)")
    expected = np.zeros((4, 5), "i4")
    expected[0, 3], expected[2, 1] = 7, 9
    return spark.table("counts"), expected


def test_full_shape_with_or_without_a_fill(counts):
    rows, expected = counts

    assert_array_equal(nd.to_numpy(rows, shape_of="counts", fill=0), expected, strict=True)
    assert_array_equal(nd.to_numpy(rows, shape_of="counts"), np.where(expected, expected, np.nan))
    with pytest.raises(ValueError, match="'r' holds 4, which is no coordinate of counts"):
        nd.to_numpy(rows.selectExpr("r + 2 AS r", "c", "n"), shape_of="counts")


def test_scipy_keeps_integer_coordinates_as_indices(counts):
    rows, expected = counts

    assert_array_equal(nd.to_scipy(rows).toarray(), expected[:3, :4], strict=True)
    assert_array_equal(nd.to_scipy(rows, dims=["c", "r"], shape_of="counts").toarray(), expected.T)
    assert nd.to_scipy(rows.where("r > 9"), shape_of="counts").nnz == 0
    with pytest.raises(ValueError, match="Several rows share one place"):
        nd.to_scipy(rows.union(rows))


def test_anndata_sorts_other_columns_into_obs_var_and_layers(spark):
    rows = spark.sql(
        """SELECT * FROM VALUES ('g1', 'AA', 1, 'One', 'left', 0.5D),
        ('g2', 'AA', 2, 'Two', 'left', 1.5D), ('g2', 'CC', 3, 'Two', 'right', 2.5D)
        AS t(feature, barcode, value, feature_name, side, scaled)"""
    )

    found = nd.to_anndata(rows)

    assert_array_equal(found.X.toarray(), [[1, 2], [0, 3]])
    assert found.obs.side.to_dict() == {"AA": "left", "CC": "right"}
    assert found.var.feature_name.to_dict() == {"g1": "One", "g2": "Two"}
    assert_array_equal(found.layers["scaled"].toarray(), [[0.5, 1.5], [0, 2.5]])
