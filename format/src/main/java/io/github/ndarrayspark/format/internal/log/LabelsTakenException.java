package io.github.ndarrayspark.format.internal.log;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.ArrayException.Code;

/**
 * The conflict of a write whose files hold new labels at positions that another writer has since
 * given to other labels. Its cells can still land, once moved to the right positions.
 */
public final class LabelsTakenException extends ArrayException {
  LabelsTakenException(String operation, String location) {
    super(
        Code.COMMIT_CONFLICT,
        ("Cannot commit %s to %s: another writer added labels in the meantime. Nothing was changed;"
                + " run it again.")
            .formatted(operation, location));
  }
}
