package io.volstream.publisher.board;

import io.volstream.model.family.Family;
import io.volstream.model.market.MarketEvent;
import io.volstream.publisher.reader.Consumers;
import io.volstream.publisher.reader.Source;
import io.volstream.publisher.reader.TopicReader;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.avro.EncodedFamily;
import io.volstream.schemas.avro.UnreadableRecordException;
import io.volstream.schemas.registry.RegistryException;
import io.volstream.schemas.registry.SchemaRegistry;
import io.volstream.schemas.topics.DeadLetter;
import io.volstream.schemas.topics.Topics;
import java.lang.ref.SoftReference;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** Fills a board from the service's output topics, whichever instance wrote them. */
public final class BoardFeed implements AutoCloseable {
    /** Knows what came before the latest families. It is closed once those have been posted, and then knows nothing. */
    public interface Memory extends AutoCloseable {
        /** Tells a board what came before a product's family, which is the first that the board will have. */
        void recall(Family latest, LatestFamilies board);

        @Override
        default void close() {}
    }

    private final TopicReader reader;
    private final Memory memory;

    private BoardFeed(TopicReader reader, Memory memory) {
        this.memory = memory;
        this.reader = reader;
    }

    /** Starts to fill a board, with the properties of a Kafka client, and returns at once. */
    public static BoardFeed start(LatestFamilies board, Map<String, ?> kafka, SchemaRegistry registry, Topics topics) {
        return start(board, kafka, registry, topics, (latest, unused) -> {});
    }

    /** Starts to fill a board that also has a memory of the products that are already published. The feed closes it. */
    public static BoardFeed start(
            LatestFamilies board, Map<String, ?> kafka, SchemaRegistry registry, Topics topics, Memory memory) {
        TopicReader reader =
                TopicReader.start(Consumers.of(kafka), sources(board, registry, topics, memory), memory::close);
        board.watch(reader::problem);
        return new BoardFeed(reader, memory);
    }

    private static List<Source<?>> sources(
            LatestFamilies board, SchemaRegistry registry, Topics topics, Memory memory) {
        AvroSerde<List<MarketEvent>> events = AvroSerde.chains(registry);
        AvroSerde<Family> families = AvroSerde.families(registry);
        // These only save time, so the collector may take them.
        Map<String, SoftReference<EncodedFamily>> last = new HashMap<>();
        Source.Decoder<Family> changes = (product, bytes) -> {
            SoftReference<EncodedFamily> known = last.get(product);
            EncodedFamily next = EncodedFamily.read(families, bytes, known == null ? null : known.get());
            last.put(product, new SoftReference<>(next));
            return next.family();
        };
        return List.of(
                new Source<>(topics.latest(), true, changes, (product, family, arrived) -> {
                    if (family == null) {
                        last.remove(product);
                        board.remove(product);
                    } else {
                        if (board.find(product).isEmpty()) {
                            memory.recall(family, board);
                        }
                        board.post(family, arrived);
                    }
                }),
                new Source<>(topics.quoteFits(), true, AvroSerde.quoteFits(registry), (product, fits, arrived) -> {
                    if (fits != null) {
                        board.post(fits);
                    }
                }),
                new Source<>(
                        topics.deadLetters(), false, AvroSerde.deadLetters(registry), (product, letter, arrived) -> {
                            if (letter != null) {
                                board.post(letter, eventOf(letter, events), arrived);
                            }
                        }));
    }

    /** Returns the one event that the book refused. The letter is worth showing without it. */
    private static @Nullable MarketEvent eventOf(DeadLetter letter, AvroSerde<List<MarketEvent>> events) {
        ByteBuffer value = letter.value();
        if (value == null || !letter.kind().equals(DeadLetter.REJECTED)) {
            return null;
        }
        try {
            List<MarketEvent> held = events.read(Utils.toArray(value));
            return held.size() == 1 ? held.get(0) : null;
        } catch (UnreadableRecordException | RegistryException e) {
            return null;
        }
    }

    @Override
    public void close() {
        reader.close();
        memory.close();
    }
}
