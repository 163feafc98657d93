package io.volstream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.calibrator.Fitting;
import io.volstream.calibrator.StoredCalibration;
import io.volstream.cli.testing.Markets;
import io.volstream.ingest.book.Book;
import io.volstream.ingest.book.BookSettings;
import io.volstream.model.calibration.CalibrationSettings;
import io.volstream.model.calibration.Calibrator;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.PriceSurface;
import io.volstream.schemas.store.Entries;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds what the service reckons a product to take against the live heap. Run it, outside CI, when the model's state changes. */
class HeapNeedsSoak {
    private static final Calibrator CALIBRATOR = Calibrator.of(CalibrationSettings.defaults());

    @ParameterizedTest
    @CsvSource({"3, 12, 20, 40", "20, 50, 20, 5", "100, 3, 20, 2", "10, 500, 3, 2", "400, 200, 2, 1"})
    void theReckoningIsAboveTheLiveHeapAndUnderTwiceIt(int expiries, int strikes, int updates, int products) {
        Map<Bytes, byte[]> store = new HashMap<>();
        Object[] held = new Object[2 * products];
        long reckoned = 0;
        for (int i = 0; i < products; i++) {
            String name = "P" + i;
            Entries entries = new Entries(name, store::get, store::put);
            StoredCalibration calibration = new StoredCalibration(name, new Fitting("", unused -> CALIBRATOR), entries);
            Book book = Book.of(name, BookSettings.defaults());
            for (int second = 0; second < updates; second++) {
                Book.Listener fit = fitter(calibration);
                Markets.wide(name, expiries, strikes, second).forEach(event -> book.accept(event, fit));
                book.close(fit);
            }
            reckoned += book.heapBytes() + calibration.heapBytes();
            held[2 * i] = book;
            held[2 * i + 1] = calibration;
        }
        store.clear();
        long with = liveHeap();
        assertThat(held).doesNotContainNull();
        Arrays.fill(held, null);
        long live = with - liveHeap();

        System.out.printf(
                "%d expiries of %d strikes: %d KiB live, %d reckoned%n",
                expiries, strikes, live / products / 1024, reckoned / products / 1024);
        assertThat(reckoned).isBetween(live, 2 * live);
    }

    private static Book.Listener fitter(StoredCalibration calibration) {
        return new Book.Listener() {
            @Override
            public void surface(PriceSurface surface) {
                assertThat(calibration.commit(surface, CALIBRATOR.update(calibration.state(), surface)))
                        .isPresent();
            }

            @Override
            public void rejected(MarketEvent event, String reason) {
                throw new AssertionError(reason);
            }
        };
    }

    private static long liveHeap() {
        // The serial collector leaves some garbage in place but for every fourth time.
        long least = Long.MAX_VALUE;
        for (int i = 0; i < 4; i++) {
            System.gc();
            least = Math.min(
                    least,
                    ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
        }
        return least;
    }
}
