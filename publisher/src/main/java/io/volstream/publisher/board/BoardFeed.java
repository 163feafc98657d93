package io.volstream.publisher.board;

import io.volstream.model.market.MarketEvent;
import io.volstream.publisher.reader.Consumers;
import io.volstream.publisher.reader.Source;
import io.volstream.publisher.reader.TopicReader;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.avro.UnreadableRecordException;
import io.volstream.schemas.registry.RegistryException;
import io.volstream.schemas.registry.SchemaRegistry;
import io.volstream.schemas.topics.DeadLetter;
import io.volstream.schemas.topics.Topics;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** Fills a board from the service's output topics, whichever instance wrote them. */
public final class BoardFeed implements AutoCloseable {
    private final TopicReader reader;

    private BoardFeed(TopicReader reader) {
        this.reader = reader;
    }

    /** Starts to fill a board, with the properties of a Kafka client, and returns at once. */
    public static BoardFeed start(LatestFamilies board, Map<String, ?> kafka, SchemaRegistry registry, Topics topics) {
        TopicReader reader = TopicReader.start(Consumers.of(kafka), sources(board, registry, topics));
        board.watch(reader::problem);
        return new BoardFeed(reader);
    }

    private static List<Source<?>> sources(LatestFamilies board, SchemaRegistry registry, Topics topics) {
        AvroSerde<List<MarketEvent>> events = AvroSerde.chains(registry);
        return List.of(
                new Source<>(topics.latest(), true, AvroSerde.families(registry), (product, family, arrived) -> {
                    if (family == null) {
                        board.remove(product);
                    } else {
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
    }
}
