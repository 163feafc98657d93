package io.volstream.publisher.reader;

import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.avro.UnreadableRecordException;
import java.time.Instant;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * A topic, and what to do with its records.
 *
 * @param topic the topic's name
 * @param compacted whether reading starts with the last record of each key, rather than with the last few of all
 * @param decoder reads the values
 * @param handler takes the records, on the reader's thread
 */
public record Source<T>(String topic, boolean compacted, Decoder<T> decoder, Handler<T> handler) {
    /** Makes a source whose records are each read alone. */
    public Source(String topic, boolean compacted, AvroSerde<T> serde, Handler<T> handler) {
        this(topic, compacted, (Decoder<T>) (key, bytes) -> serde.read(bytes), handler);
    }

    /** Reads one value. */
    @FunctionalInterface
    public interface Decoder<T> {
        /** Returns a key's value, or throws {@link UnreadableRecordException}. */
        T read(String key, byte[] bytes);
    }

    /** Takes one record. */
    @FunctionalInterface
    public interface Handler<T> {
        /**
         * Takes a record, whose value is null if the key was deleted.
         *
         * @param arrived when the record was read, or its own timestamp if it was there before the reader
         */
        void accept(String key, @Nullable T value, Instant arrived);
    }

    /** Hands a record on, or throws {@link UnreadableRecordException}. */
    void deliver(ConsumerRecord<String, byte[]> record, Instant arrived) {
        String key = Objects.requireNonNullElse(record.key(), "");
        handler.accept(key, record.value() == null ? null : decoder.read(key, record.value()), arrived);
    }
}
