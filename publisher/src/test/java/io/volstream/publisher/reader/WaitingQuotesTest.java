package io.volstream.publisher.reader;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.MarketEvent.FutureTick;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.registry.SchemaRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.Schema;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class WaitingQuotesTest {
    private static final Instant START = Instant.parse("2024-03-01T15:00:00Z");
    private static final TopicPartition QUOTES = new TopicPartition("quotes", 0);

    /** One partition, in which null stands for an offset with no committed record. A poll passes ten offsets. */
    private static final class Log extends MockConsumer<String, byte[]> implements SchemaRegistry {
        final List<ConsumerRecord<String, byte[]>> records = new ArrayList<>();
        final AvroSerde<List<MarketEvent>> events = AvroSerde.chains(this);
        int position;
        int read;

        Log() {
            super("earliest");
        }

        void add(String product, int second) {
            MarketEvent tick = new FutureTick(product, START.plusSeconds(second), "M1", null, 80);
            records.add(
                    new ConsumerRecord<>("quotes", 0, records.size(), product, events.write("quotes", List.of(tick))));
        }

        @Override
        public int idOf(String subject, Schema schema) {
            return 1;
        }

        @Override
        public Optional<Schema> findSchema(int id) {
            return Optional.of(events.schema());
        }

        @Override
        public List<PartitionInfo> partitionsFor(String topic, Duration timeout) {
            return List.of(new PartitionInfo(topic, 0, null, null, null));
        }

        @Override
        public Map<TopicPartition, Long> endOffsets(Collection<TopicPartition> wanted, Duration timeout) {
            return Map.of(QUOTES, (long) records.size());
        }

        @Override
        public synchronized void seek(TopicPartition partition, long offset) {
            position = (int) offset;
        }

        @Override
        public synchronized long position(TopicPartition partition, Duration timeout) {
            return position;
        }

        @Override
        public synchronized ConsumerRecords<String, byte[]> poll(Duration timeout) {
            int end = Math.min(records.size(), position + 10);
            List<ConsumerRecord<String, byte[]>> some = new ArrayList<>(records.subList(position, end));
            some.removeIf(record -> record == null);
            position = end;
            read += some.size();
            return new ConsumerRecords<>(Map.of(QUOTES, some), Map.of());
        }
    }

    private final Log log = new Log();
    private final WaitingQuotes quotes = new WaitingQuotes(log, "quotes", log.events);

    private Map<String, Instant> look(long committed, int second) {
        return quotes.look(Map.of(QUOTES, committed), second * 1_000_000_000L).latest();
    }

    @Test
    void aBacklogIsSeenAtTheFirstLookFromItsTwoEnds() {
        for (int second = 0; second <= 600; second++) {
            log.add("CL", second);
            log.add("NG", second);
        }

        Map<String, Instant> waiting = look(2, 0);

        assertThat(log.read).isEqualTo(20);
        assertThat(LagWatch.describe(waiting, product -> Optional.of(START).filter(unused -> product.equals("CL"))))
                .contains("families are behind the quotes that Kafka has: CL by 600 s, NG has no family yet");
        assertThat(LagWatch.describe(waiting, product -> Optional.of(START.plusSeconds(600))))
                .isEmpty();
    }

    @Test
    void aServiceThatKeepsUpRaisesNoAlarmAndCostsNoReading() {
        assertThat(look(0, 0)).isEmpty();
        for (int second = 1; second < 20; second++) {
            log.add("CL", 3600 * second);
            log.add("CL", 3600 * second + 1800);

            assertThat(look(log.records.size() - 2, second)).isEmpty();
        }
        assertThat(log.read).isZero();
    }

    @Test
    void oneQuoteThatNobodyTakesIsNamedAfterTheGrace() {
        log.add("CL", 60);

        assertThat(List.of(look(0, 0), look(0, 1), look(0, 2))).allMatch(Map::isEmpty);
        assertThat(List.of(look(0, 3), look(0, 4), look(0, 60))).containsOnly(Map.of("CL", START.plusSeconds(60)));
        assertThat(look(1, 61)).isEmpty();
    }

    @Test
    void theMarkersOfTransactionsAreNoBacklogAndAgeNoLaterQuote() {
        log.records.add(null);
        for (int second = 0; second < 10; second++) {
            assertThat(look(0, second)).isEmpty();
        }

        log.add("CL", 60);
        assertThat(look(0, 10)).isEmpty();
    }
}
