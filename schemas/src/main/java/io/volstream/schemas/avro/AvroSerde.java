package io.volstream.schemas.avro;

import io.volstream.model.family.Family;
import io.volstream.model.market.MarketEvent;
import io.volstream.schemas.registry.SchemaRegistry;
import io.volstream.schemas.topics.DeadLetter;
import io.volstream.schemas.topics.QuoteFits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * Writes and reads one kind of record in Confluent's wire format: a zero byte, the schema's id, and Avro. Thread-safe.
 *
 * <p>A topic's subject is its name and {@code -value}. Any writer's schema that resolves to ours can be read. A record
 * that is at fault throws {@link UnreadableRecordException}, and a registry that is at fault throws {@link
 * io.volstream.schemas.registry.RegistryException}.
 */
public final class AvroSerde<T> implements Serde<T> {
    private static final int HEADER = 5;

    /** How the records of one writer's schema are read: as a revision of ours, after a translation if need be. */
    private record Writer(int revision, @Nullable Translation translation) {}

    private final Format<T> format;
    private final SchemaRegistry registry;
    private final Map<String, Integer> idsByTopic = new ConcurrentHashMap<>();
    private final Map<Object, Writer> writers = new ConcurrentHashMap<>();

    private AvroSerde(Format<T> format, SchemaRegistry registry) {
        this.format = format;
        this.registry = registry;
    }

    /** Returns the serde of the quotes topic, whose records are single events or chains. */
    public static AvroSerde<List<MarketEvent>> chains(SchemaRegistry registry) {
        return new AvroSerde<>(new MarketEventFormat(), registry);
    }

    /** Returns which of our schemas of the quotes topic this is, from 1 for the oldest, or 0 if it is a feed's own. */
    public static int revisionOfEvents(Schema schema) {
        return new MarketEventFormat().revisions().numberOf(schema);
    }

    /** Returns whether two events can go into one chain. */
    public static boolean shareChain(MarketEvent one, MarketEvent other) {
        return isQuote(one)
                && isQuote(other)
                && one.time().equals(other.time())
                && one.product().equals(other.product());
    }

    private static boolean isQuote(MarketEvent event) {
        return event instanceof MarketEvent.OptionTick || event instanceof MarketEvent.FutureTick;
    }

    /** Returns the serde of the quotes topic's single events. */
    public static AvroSerde<MarketEvent> events(SchemaRegistry registry) {
        return new AvroSerde<>(new MarketEventFormat.Single(), registry);
    }

    /** Returns the serde of the families, latest and current topics. */
    public static AvroSerde<Family> families(SchemaRegistry registry) {
        return new AvroSerde<>(new FamilyFormat(), registry);
    }

    /** Returns the serde of the quote-fits topic. */
    public static AvroSerde<QuoteFits> quoteFits(SchemaRegistry registry) {
        return new AvroSerde<>(new QuoteFitsFormat(), registry);
    }

    /** Returns the serde of the dead-letters topic. */
    public static AvroSerde<DeadLetter> deadLetters(SchemaRegistry registry) {
        return new AvroSerde<>(new DeadLetterFormat(), registry);
    }

    /** Returns the schema that this serde writes. */
    public Schema schema() {
        return format.revisions().current();
    }

    /** Returns the most bytes of a record that this serde reads. */
    public int largest() {
        return format.largest();
    }

    /** Returns the schema's id on a topic, and registers it or looks it up the first time. */
    public int register(String topic) {
        return idsByTopic.computeIfAbsent(topic, name -> registry.idOf(name + "-value", schema()));
    }

    /** Returns a value as the bytes of a record on a topic. */
    public byte[] write(String topic, T value) {
        return write(topic, value, 0, format::write);
    }

    /** Does the same with another writer of the format's fields, given about how many bytes they take. */
    byte[] write(String topic, T value, int expected, Output.ItemWriter<T> fields) {
        return encode(ByteBuffer.allocate(HEADER).putInt(1, register(topic)).array(), value, expected, fields);
    }

    /** Returns a value as a standalone record, without asking the registry. */
    public Standalone standalone(T value) {
        return new Standalone(format.revisions().latest(), encode(new byte[0], value, 0, format::write), 0);
    }

    private byte[] encode(byte[] header, T value, int expected, Output.ItemWriter<T> fields) {
        try {
            Output out = new Output(expected);
            out.avro.writeFixed(header);
            out.avro.writeInt(Format.VERSION);
            fields.write(value, out);
            return out.toBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns bytes that {@link #write} gave as a standalone record, without asking the registry. */
    public Standalone written(byte[] bytes) {
        return new Standalone(format.revisions().latest(), bytes, HEADER);
    }

    /** Returns the value in a record's bytes. */
    public T read(byte @Nullable [] bytes) {
        return read(standalone(bytes, null));
    }

    /** Returns the value in a standalone record, without asking the registry. */
    public T read(Standalone record) {
        return read(record, format::read);
    }

    /** Does the same with another reader of the format's fields. */
    T read(Standalone record, Input.ItemReader<T> fields) {
        if (record.revision() > format.revisions().latest()) {
            throw new IllegalStateException(
                    "a stored " + schema().getName() + " is of a later release; run the one that wrote it");
        }
        try {
            return decode(new Input(record.bytes(), record.start(), record.revision()), fields);
        } catch (IOException | RuntimeException e) {
            throw unreadable(e);
        }
    }

    /** Resolves a record's schema, which its headers name if they have Confluent's or Apicurio's, or else its start. */
    public Standalone standalone(byte @Nullable [] bytes, @Nullable Headers headers) {
        if (bytes == null || bytes.length == 0) {
            throw unreadable(bytes == null ? "the value is null" : "the value is empty");
        }
        Object inHeader = headers == null ? null : findId(headers);
        if (inHeader == null && bytes[0] != 0) {
            throw unreadable("the magic byte is " + (bytes[0] & 0xff) + ", not 0, and no header has a schema's id");
        }
        if (inHeader == null && bytes.length < HEADER) {
            throw unreadable("it ends within the schema's id");
        }
        if (bytes.length > format.largest()) {
            throw unreadable("it takes " + bytes.length + " bytes, and the limit is " + format.largest());
        }
        int start = inHeader == null ? HEADER : 0;
        Writer writer = writers.computeIfAbsent(
                inHeader == null ? ByteBuffer.wrap(bytes).getInt(1) : inHeader, this::writerOf);
        Translation translation = writer.translation();
        try {
            return translation == null
                    ? new Standalone(writer.revision(), bytes, start)
                    : new Standalone(writer.revision(), translation.apply(bytes, start), 0);
        } catch (IOException | RuntimeException e) {
            throw unreadable(e);
        }
    }

    /** Returns the Integer or UUID that a header gives the value's schema, or null. */
    private static @Nullable Object findId(Headers headers) {
        Header confluent = headers.lastHeader("__value_schema_id");
        if (confluent != null && confluent.value() != null) {
            ByteBuffer id = ByteBuffer.wrap(confluent.value());
            if (id.limit() == 17 && id.get(0) == 1) {
                return new UUID(id.getLong(1), id.getLong(9));
            }
            if (id.limit() == HEADER && id.get(0) == 0) {
                return id.getInt(1);
            }
        }
        Header apicurio = headers.lastHeader("apicurio.value.contentId");
        if (apicurio != null && apicurio.value() != null && apicurio.value().length >= Integer.BYTES) {
            return ByteBuffer.wrap(apicurio.value()).getInt(apicurio.value().length - Integer.BYTES);
        }
        return null;
    }

    private T decode(Input in, Input.ItemReader<T> fields) throws IOException {
        int version = in.avro.readInt();
        if (version != Format.VERSION) {
            throw new IOException("it has format version " + version + ", and this release reads " + Format.VERSION);
        }
        T value = fields.read(in);
        if (in.remaining() > 0) {
            throw new IOException(in.remaining() + " bytes follow its end");
        }
        return value;
    }

    private Writer writerOf(Object id) {
        Schema theirs = (id instanceof UUID guid ? registry.findSchema(guid) : registry.findSchema((int) id))
                .orElseThrow(() -> new UnreadableRecordException(
                        DeadLetter.UNKNOWN_SCHEMA, "the registry has no Avro schema with id " + id));
        int revision = format.revisions().numberOf(theirs);
        return revision > 0
                ? new Writer(revision, null)
                : new Writer(format.revisions().latest(), new Translation(theirs, schema()));
    }

    private UnreadableRecordException unreadable(Exception cause) {
        return unreadable(Objects.requireNonNullElse(cause.getMessage(), "it is cut short or damaged"));
    }

    private UnreadableRecordException unreadable(String why) {
        return new UnreadableRecordException(DeadLetter.UNREADABLE, "not a valid " + schema().getName() + ": " + why);
    }

    /** Returns a serializer, which passes null through as Kafka's do. */
    @Override
    public Serializer<T> serializer() {
        return (topic, value) -> value == null ? null : write(topic, value);
    }

    /** Returns a deserializer, which passes null through as Kafka's do. */
    @Override
    public Deserializer<T> deserializer() {
        return (topic, bytes) -> bytes == null ? null : read(bytes);
    }
}
