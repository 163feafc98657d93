package io.volstream.schemas.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class HeapBudgetTest {
    private final AtomicLong published = new AtomicLong();
    private final HeapBudget heap = new HeapBudget(100, published::get);
    private final HeapBudget.Shelf<String> books = heap.shelf();
    private final HeapBudget.Shelf<String> levels = heap.shelf();

    @Test
    void whatWasUsedLongestAgoLeavesFirstWhicheverShelfItIsOn() {
        books.put("A", "a", 30);
        levels.put("B", "b", 30);
        books.put("C", "c", 30);
        books.put("A", "a", 30);

        assertThat(heap.reserving(20, () -> levels.find("B"))).isNull();
        assertThat(books.products()).containsExactlyInAnyOrder("A", "C");

        published.set(40);
        levels.put("D", "d", 30);
        assertThat(books.products()).containsExactly("A");
    }

    @Test
    void itIsNeverOverdrawnAndGetsEverythingBack() {
        Random random = new Random(1);
        for (int i = 0; i < 10_000; i++) {
            HeapBudget.Shelf<String> shelf = random.nextBoolean() ? books : levels;
            switch (random.nextInt(3)) {
                case 0 -> shelf.remove("P" + random.nextInt(20));
                case 1 ->
                    assertThat(heap.reserving(random.nextInt(101), heap::used)).isLessThanOrEqualTo(100);
                default -> shelf.put("P" + random.nextInt(20), "", random.nextInt(60));
            }
            assertThat(heap.used()).isBetween(0L, 100L);
        }
        books.clear();
        levels.clear();
        assertThat(heap.used()).isZero();
    }

    @Test
    void twoLargeFitsTakeTurns() throws InterruptedException {
        List<Long> seen = new ArrayList<>();
        Thread second = new Thread(() -> heap.reserving(70, () -> seen.add(heap.used())));

        Thread.State meanwhile = heap.reserving(60, () -> {
            second.start();
            while (second.isAlive() && second.getState() != Thread.State.WAITING) {
                Thread.onSpinWait();
            }
            return second.getState();
        });
        second.join();

        assertThat(meanwhile).isEqualTo(Thread.State.WAITING);
        assertThat(seen).containsExactly(70L);
    }
}
