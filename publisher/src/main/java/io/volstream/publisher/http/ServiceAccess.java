package io.volstream.publisher.http;

import io.volstream.model.family.Family;
import io.volstream.schemas.topics.QuoteFits;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What the web server asks of the service beyond its board. Thread-safe. A method throws {@link
 * IllegalArgumentException} for the caller's fault, and {@link Unavailable} for the cluster's.
 */
public interface ServiceAccess {
    /**
     * The settings in force.
     *
     * @param options every calibration option by its key, of one product or of all
     * @param catalogue what the user's files add to the catalogue
     * @param instances the names of the running instances
     * @param warnings what would lose data or change results
     */
    record SettingsInForce(
            Map<String, String> options, String catalogue, List<String> instances, List<String> warnings) {}

    /**
     * The answer to posted quotes.
     *
     * @param events how many Kafka has
     * @param warnings why the service may yet refuse some
     */
    record Accepted(int events, List<String> warnings) {}

    /** The service has not started, or Kafka or the registry is away. */
    final class Unavailable extends RuntimeException {
        private static final long serialVersionUID = 1L;

        /** Takes one line for the caller. */
        public Unavailable(String message) {
            super(message, null, false, false);
        }
    }

    /** What was asked for is no longer kept, or cannot be made again. */
    final class Gone extends RuntimeException {
        private static final long serialVersionUID = 1L;

        /** Takes one line for the caller. */
        public Gone(String message) {
            super(message, null, false, false);
        }
    }

    /**
     * Which of a product's families to read.
     *
     * @param from the first time, as the caller wrote it, if any
     * @param to the last
     * @param closes whether to read only each trading day's last
     */
    record Range(@Nullable String from, @Nullable String to, boolean closes) {}

    /** Visits a product's published families in their order, and tells of any doubt. */
    void readFamilies(String product, Range range, Consumer<String> warning, Consumer<Family> visitor);

    /** Returns the quotes behind a published family, with what became of each, or throws {@link Gone}. It may take long. */
    QuoteFits quotesOf(Family family);

    /** Returns the published family that stood at a time, which is as the caller wrote it, and tells of any doubt. */
    Optional<Family> findFamily(String product, String at, Consumer<String> warning);

    /** Returns the settings, with a product's own if one is named. */
    SettingsInForce settings(@Nullable String product);

    /** Sends tidy rows, or none if one is bad, and returns once Kafka has them. It may close their surfaces too. */
    Accepted post(byte[] rows, boolean close);
}
