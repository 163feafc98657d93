package io.volstream.calibrator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class ProductThreadsTest {
    @Test
    void productsRunAtOnceAndResultsComeInTheOrderAskedFor() {
        CountDownLatch otherProductDone = new CountDownLatch(1);
        List<String> worked = Collections.synchronizedList(new ArrayList<>());
        List<String> handedOn = new ArrayList<>();
        try (ProductThreads threads = new ProductThreads(3)) {
            for (String task : List.of("A1", "A2", "B1")) {
                threads.submit(task.substring(0, 1), 0, () -> {
                    if (task.equals("A1")) {
                        await(otherProductDone);
                    }
                    worked.add(task);
                    if (task.equals("B1")) {
                        otherProductDone.countDown();
                    }
                    return () -> handedOn.add(task);
                });
            }
            threads.finish();
        }

        assertThat(worked).containsExactly("B1", "A1", "A2");
        assertThat(handedOn).containsExactly("A1", "A2", "B1");
    }

    @Test
    void aFailureReachesTheCallerAsItWasThrown() {
        try (ProductThreads threads = new ProductThreads(2)) {
            threads.submit("A", 0, () -> {
                throw new IllegalStateException("broken");
            });

            assertThatThrownBy(threads::finish)
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessage("broken");
        }
    }

    @Test
    void workThatFillsTheHeapWaitsForTheEarlier() {
        List<Integer> handedOn = new ArrayList<>();
        try (ProductThreads threads = new ProductThreads(2)) {
            for (int task = 0; task < 5; task++) {
                int number = task;
                threads.submit("P" + task, Runtime.getRuntime().maxMemory(), () -> () -> handedOn.add(number));

                assertThat(handedOn).hasSize(task);
            }
        }
    }

    private static void await(CountDownLatch latch) {
        try {
            assertThat(latch.await(1, TimeUnit.MINUTES)).isTrue();
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}
