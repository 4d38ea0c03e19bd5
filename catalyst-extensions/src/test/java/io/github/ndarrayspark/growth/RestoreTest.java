package io.github.ndarrayspark.growth;

import io.github.ndarrayspark.extensions.internal.statement.SqlSuite;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RestoreTest extends SqlSuite {
  private static final String CELLS = "SELECT concat_ws(' ', sort_array(collect_list(v))) FROM a";

  @BeforeEach
  void create() {
    run(
        "CREATE ARRAY a DIMS (x INT32 DOMAIN [0, 100)) ATTRS (v STRING) TILE_EXTENTS (4)",
        "INSERT INTO a VALUES (1, 'a'), (2, 'b')");
  }

  @Test
  void undoingWritesCopiesNothingAndCanItselfBeUndone() {
    run("INSERT INTO a VALUES (2, 'c'), (3, 'd')", "RESTORE ARRAY a TO VERSION AS OF 1");

    rows(CELLS).containsExactly("a b");
    rows(CELLS + " VERSION AS OF 2").containsExactly("a c d");
    rows("SELECT operation, files_added, cells_removed FROM NDARRAY_HISTORY('a') WHERE version = 3")
        .containsExactly("RESTORE | 0 | 2");

    run(
        "RESTORE ARRAY a TO SYSTEM TIME AS OF (SELECT system_time FROM NDARRAY_HISTORY('a') WHERE version = 2)");
    rows(CELLS).containsExactly("a c d");
    rows(CELLS + " VERSION AS OF 3").containsExactly("a b");
  }

  @Test
  void aTagOutlivesRetentionAndTheVersionsAroundItDoNot() {
    run(
        "INSERT INTO a VALUES (1, 'kept')",
        "INSERT INTO a VALUES (1, 'gone')",
        "ALTER ARRAY a CREATE TAG `the paper` AS OF VERSION 2",
        "DELETE FROM a WHERE x = 2",
        "INSERT INTO a VALUES (1, 'now')",
        "ALTER ARRAY a SET (audit_retain_ms = 0)",
        "SELECT NDARRAY_COMPACT('a')",
        "SELECT NDARRAY_VACUUM('a', false, 0)");

    rows(CELLS + " VERSION AS OF 'The Paper'").containsExactly("b kept");
    rows(CELLS + " VERSION AS OF 2").containsExactly("b kept");
    refuses(CELLS + " VERSION AS OF 3", "HISTORY_PURGED");
    refuses("RESTORE ARRAY a TO VERSION AS OF 3", "HISTORY_PURGED");
    refuses("ALTER ARRAY a CREATE TAG late AS OF VERSION 3", "HISTORY_PURGED");
    refuses("CREATE OR REPLACE ARRAY a" + GRID, "the paper", "DROP TAG");
    rows("SELECT name, detail FROM NDARRAY_DESCRIBE('a') WHERE kind = 'tag'")
        .containsExactly("the paper | version 2");

    run(
        "RESTORE ARRAY a TO 'the paper'",
        "ALTER ARRAY a DROP TAG 'the paper'",
        "SELECT NDARRAY_COMPACT('a')");
    rows(CELLS).containsExactly("b kept");
    refuses(CELLS + " VERSION AS OF 2", "HISTORY_PURGED");
  }

  @Test
  void aCachedTableShowsTheRestoredCells() {
    run(
        "INSERT INTO a VALUES (2, 'c')",
        "CACHE TABLE ndarray.default.a",
        "RESTORE ARRAY a TO VERSION AS OF 1");

    rows(CELLS).containsExactly("a b");
  }

  @Test
  void mistakesSayWhatToDo() {
    run(
        "ALTER ARRAY a CREATE TAG t",
        "ALTER ARRAY a CREATE TAG IF NOT EXISTS t",
        "ALTER ARRAY a DROP TAG IF EXISTS u");

    refuses("ALTER ARRAY a CREATE TAG T", "ALREADY_EXISTS", "version 1");
    refuses("ALTER ARRAY a CREATE TAG '7'", "INVALID_ARGUMENT", "read as a version");
    refuses("ALTER ARRAY a DROP TAG u", "NOT_FOUND", "[t]");
    refuses(CELLS + " VERSION AS OF 'u'", "INVALID_ARGUMENT", "[t]");
    refuses("RESTORE ARRAY a TO VERSION AS OF 9", "NOT_FOUND", "from 0 to 2");
    refuses(
        "RESTORE ARRAY a TO SYSTEM TIME AS OF '2001-01-01'",
        "INVALID_ARGUMENT",
        "when the array was made");
    refuses("RESTORE ARRAY a", "expected TO VERSION AS OF");
  }
}
