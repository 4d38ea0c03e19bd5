package io.github.ndarrayspark.integration.fault;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.integration.s3.FaultProxy.Fault;
import io.github.ndarrayspark.integration.store.S3;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class FlakyS3Test {
  private static final List<Fault> FAULTS =
      List.of(Fault.STATUS_500, Fault.STATUS_503, Fault.DONE_BUT_500, Fault.LOSE_REPLY);

  @AfterEach
  void mend() {
    S3.proxy().reset();
  }

  /** Faults come in bursts, some longer than the client's retries, so some operations do fail. */
  @Test
  void theOutcomeThatAWriterIsToldIsTrue() {
    Ledger ledger = Ledger.cold(S3.newStorage());
    ledger.create(Map.of());
    Set<Long> acknowledged = new HashSet<>();
    Set<Long> possible = new HashSet<>();
    Random random = new Random(6);
    for (long batch = 0; batch < 20; batch++) {
      Fault fault = FAULTS.get((int) batch % FAULTS.size());
      AtomicInteger position = new AtomicInteger(-random.nextInt(6));
      int length = batch % 3 == 0 && fault != Fault.STATUS_503 ? 12 : 2;
      S3.proxy()
          .inject(
              request ->
                  position.incrementAndGet() > 0 && position.get() <= length ? fault : Fault.NONE);
      try {
        ledger.append(batch);
        acknowledged.add(batch);
        possible.add(batch);
        if (batch % 4 == 3) {
          position.set(-random.nextInt(20));
          ledger.compact();
        }
      } catch (ArrayException e) {
        assertThat(e.code())
            .isIn(ArrayException.Code.STORAGE_FAILURE, ArrayException.Code.COMMIT_STATE_UNKNOWN);
        if (e.code() == ArrayException.Code.COMMIT_STATE_UNKNOWN) {
          possible.add(batch);
        }
      }
    }
    S3.proxy().reset();

    ledger.checkVacuumLeavesOnlyNamedFiles();
    assertThat(acknowledged).hasSizeGreaterThan(10);
    assertThat(Ledger.cold(ledger.log.storage()).batches())
        .containsAll(acknowledged)
        .isSubsetOf(possible);
  }
}
