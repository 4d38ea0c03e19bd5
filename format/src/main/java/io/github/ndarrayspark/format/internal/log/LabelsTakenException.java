package io.github.ndarrayspark.format.internal.log;

import io.github.ndarrayspark.format.ArrayException;

/**
 * The conflict of a write whose files hold new labels at positions that another writer has since
 * given to other labels. It is no {@link ArrayException}, which would mean that its files are to be
 * deleted: they can still land, once their cells are moved to the right positions.
 */
public final class LabelsTakenException extends RuntimeException {
  LabelsTakenException(String operation, String location) {
    super(
        ("Cannot commit %s to %s: another writer added labels in the meantime. Nothing was changed;"
                + " run it again.")
            .formatted(operation, location));
  }
}
