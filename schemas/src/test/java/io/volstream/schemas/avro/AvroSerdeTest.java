package io.volstream.schemas.avro;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.MarketEvent.Decision;
import io.volstream.model.market.MarketEvent.FutureTick;
import io.volstream.model.market.MarketEvent.Heartbeat;
import io.volstream.model.market.MarketEvent.RateTick;
import io.volstream.model.market.MarketEvent.SpreadTick;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.VolatilityQuote;
import io.volstream.schemas.topics.DeadLetter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;

class AvroSerdeTest {
    private static final Schema THEIRS = new Schema.Parser().parse("""
            {"type": "record", "name": "MarketEvent", "namespace": "io.volstream", "fields": [
              {"name": "tags", "type": {"type": "array", "items": "null"}},
              {"name": "price", "type": "float"}, {"name": "contract", "type": "string"},
              {"name": "type", "type": {"type": "enum", "name": "EventType", "symbols": ["SWAP", "FUTURE"]}},
              {"name": "time", "type": "long"}, {"name": "product", "type": "string"}]}""");

    private final MemoryRegistry registry = new MemoryRegistry();
    private final AvroSerde<MarketEvent> events = AvroSerde.events(registry);

    private static byte[] encode(GenericRecord record) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        BinaryEncoder encoder = EncoderFactory.get().directBinaryEncoder(bytes, null);
        new GenericDatumWriter<>(record.getSchema()).write(record, encoder);
        return bytes.toByteArray();
    }

    private static GenericRecord decode(Samples.Kind<?> kind) throws IOException {
        byte[] bytes = kind.bytes();
        return new GenericDatumReader<GenericRecord>(kind.serde().schema())
                .read(null, DecoderFactory.get().binaryDecoder(bytes, 5, bytes.length - 5, null));
    }

    @Test
    void aQuoteOfVolatilityComesBackWhole() {
        VolatilityQuote vols = VolatilityQuote.of(0.3, 0.32, 0.31);
        for (VolatilityQuote placed : List.of(vols, vols.atDelta(-0.25), vols.atMoneyness(0.9))) {
            OptionQuote quote = OptionQuote.ofVolatility(OptionType.PUT, ExerciseStyle.AMERICAN, 60, placed);
            MarketEvent event = new MarketEvent.OptionTick(
                    "CL", Instant.EPOCH, "K", new ExpiryTime.At(Instant.ofEpochSecond(9)), quote.withFuture(70));

            assertThat(events.read(events.write("quotes", event))).isEqualTo(event);
        }
    }

    @Test
    void theLargestDoubleIsAnEmptySide() {
        OptionQuote quote = OptionQuote.of(OptionType.PUT, ExerciseStyle.AMERICAN, 60, 1, Double.MAX_VALUE, 1.5);
        MarketEvent event = new MarketEvent.OptionTick(
                "CL", Instant.EPOCH, "K", new ExpiryTime.At(Instant.ofEpochSecond(9)), quote);

        assertThat(((MarketEvent.OptionTick) events.read(events.write("quotes", event))).quote())
                .isEqualTo(OptionQuote.of(OptionType.PUT, ExerciseStyle.AMERICAN, 60, 1, Double.NaN, 1.5));
    }

    private byte[] theirs(String type) throws IOException {
        return registry.frame(
                THEIRS,
                encode(new GenericRecordBuilder(THEIRS)
                        .set("tags", List.of())
                        .set("price", 79.5f)
                        .set("contract", "SIMK24")
                        .set(
                                "type",
                                new GenericData.EnumSymbol(
                                        THEIRS.getField("type").schema(), type))
                        .set("time", Samples.TIME.toEpochMilli())
                        .set("product", "SIM")
                        .build()));
    }

    @Test
    void avrosOwnReaderAndWriterAgreeWithOurs() throws IOException {
        for (Samples.Kind<?> kind : Samples.kinds(registry)) {
            byte[] rewritten = registry.frame(kind.serde().schema(), encode(decode(kind)));
            assertThat(kind.serde().read(rewritten)).isEqualTo(kind.value());
        }
        GenericRecord event = decode(Samples.kinds(registry).get(0));
        assertThat(Stream.of("type", "style", "strike", "bid", "ask", "price")
                        .map(field -> String.valueOf(event.get(field))))
                .containsExactly("PUT", "AMERICAN", "77.5", "1.71", "1.75", "null");
    }

    @Test
    void aChainComesBackWholeAndIsOfAnUnknownTypeToTheFirstSchema() throws IOException {
        AvroSerde<List<MarketEvent>> chains = AvroSerde.chains(registry);
        List<MarketEvent> chain = List.of(new FutureTick("SIM", Samples.TIME, "SIMK24", null, 80), Samples.EVENT);
        byte[] bytes = chains.write("quotes", chain);

        assertThat(chains.read(bytes)).isEqualTo(chain);
        Schema first = Revisions.load("MarketEvent").schemas().get(0);
        GenericRecord old = new GenericDatumReader<GenericRecord>(chains.schema(), first)
                .read(null, DecoderFactory.get().binaryDecoder(bytes, 5, bytes.length - 5, null));
        assertThat(old.get("type")).hasToString("UNKNOWN");
        for (int length = 0; length < bytes.length; length++) {
            byte[] cut = Arrays.copyOf(bytes, length);
            assertThatThrownBy(() -> chains.read(cut)).isInstanceOf(UnreadableRecordException.class);
        }
    }

    @Test
    void aFeedsOwnChainTakesItsTermsFromTheRecordAndItsTimesInTheirUnits() throws IOException {
        Schema schema = new Schema.Parser().parse("""
     {"type": "record", "name": "MarketEvent", "namespace": "io.volstream", "fields": [
       {"name": "product", "type": "string"}, {"name": "time", "type": "long"}, {"name": "contract", "type": "string"},
       {"name": "type", "type": {"type": "enum", "name": "EventType", "symbols": ["CHAIN", "PUT", "RATE"]}},
       {"name": "style", "type": {"type": "enum", "name": "ExerciseStyle", "symbols": ["AMERICAN"]}},
       {"name": "quotes", "type": {"type": "array", "items": {"type": "record", "name": "ChainQuote", "fields": [
         {"name": "type", "type": "EventType"}, {"name": "strike", "type": "int"}, {"name": "price", "type": "double"},
         {"name": "expiry", "type": {"type": "long", "logicalType": "timestamp-micros"}}]}}}]}""");
        String json = """
     {"product": "SIM", "time": 1000, "contract": "K", "type": "CHAIN", "style": "AMERICAN", "quotes": [
       {"type": "PUT", "strike": 70, "price": 1.5, "expiry": 9000000}, {"type": "%s", "strike": 75, "price": 3.0, "expiry": 9000000}]}""";
        List<byte[]> records = new ArrayList<>();
        for (String second : List.of("PUT", "RATE")) {
            records.add(registry.frame(
                    schema,
                    encode(new GenericDatumReader<GenericRecord>(schema)
                            .read(null, DecoderFactory.get().jsonDecoder(schema, json.formatted(second))))));
        }

        assertThat(AvroSerde.chains(registry).read(records.get(0)))
                .hasSize(2)
                .last()
                .isEqualTo(new MarketEvent.OptionTick(
                        "SIM",
                        Instant.ofEpochSecond(1),
                        "K",
                        new ExpiryTime.At(Instant.ofEpochSecond(9)),
                        OptionQuote.ofPrice(OptionType.PUT, ExerciseStyle.AMERICAN, 75, 3)));
        assertThatThrownBy(() -> AvroSerde.chains(registry).read(records.get(1)))
                .hasMessageContaining("quote 2 of the chain: a chain holds only");
    }

    @Test
    void everyKindOfEventSurvives() {
        List<MarketEvent> samples = List.of(
                Samples.EVENT,
                new FutureTick("SIM", Samples.TIME, "SIMK24", new ExpiryTime.On(LocalDate.of(2024, 4, 22)), -37.63),
                new FutureTick("SIM", Samples.TIME, "SIMK24", null, 0),
                new RateTick("SIM", Samples.TIME, 0.25, 0.043),
                new SpreadTick(
                        "SIM", Samples.TIME, "SIMK24", "SIMM24", new ExpiryTime.At(Samples.EXPIRY), Samples.QUOTE),
                Decision.bustOfFuture("SIM", Samples.TIME, "SIMK24", Double.NaN, "a typo"),
                new Heartbeat("SIM", Samples.TIME));

        assertThat(samples.stream().<Class<?>>map(Object::getClass))
                .contains(MarketEvent.class.getPermittedSubclasses());
        assertThat(ExpiryTime.class.getPermittedSubclasses())
                .as("the kinds of expiry that the samples have")
                .containsExactlyInAnyOrder(ExpiryTime.At.class, ExpiryTime.On.class);
        assertThat(samples)
                .allSatisfy(event ->
                        assertThat(events.read(events.write("topic", event))).isEqualTo(event));
    }

    @Test
    void anOrdinaryTypeWithADecisionsActionOrASecondFutureIsRefused() throws IOException {
        byte[] ordinary = events.write("topic", Samples.EVENT);
        for (String change : List.of("action=mark", "contract2=M", "action=update")) {
            GenericRecord record =
                    new GenericDatumReader<GenericRecord>(events.schema()).read(null, new Input(ordinary, 5, 0).avro);
            record.put(change.substring(0, change.indexOf('=')), change.substring(change.indexOf('=') + 1));
            Output out = new Output(0);
            new GenericDatumWriter<GenericRecord>(events.schema()).write(record, out.avro);
            byte[] bytes = registry.frame(events.schema(), out.toBytes());

            if (change.endsWith("update")) {
                assertThat(events.read(bytes)).isEqualTo(Samples.EVENT);
            } else {
                assertThatThrownBy(() -> events.read(bytes)).hasMessageContaining("so its type must be");
            }
        }
    }

    @Test
    void aStyleThatIsNotKnownIsRefusedAndNotTakenForTheDefault() {
        Schema later = new Schema.Parser()
                .parse(events.schema().toString().replace("[\"AMERICAN\"", "[\"BERMUDAN\",\"AMERICAN\""));
        byte[] ours = events.write("topic", Samples.EVENT);

        assertThatThrownBy(() -> events.read(registry.frame(later, Arrays.copyOfRange(ours, 5, ours.length))))
                .hasMessageContaining("its ExerciseStyle is BERMUDAN");
    }

    @Test
    void readsAnotherWritersSchema() throws IOException {
        assertThat(events.read(theirs("FUTURE"))).isEqualTo(new FutureTick("SIM", Samples.TIME, "SIMK24", null, 79.5));
        assertThatThrownBy(() -> events.read(theirs("SWAP")))
                .hasMessageContaining("type is not one that this release knows");
    }

    @Test
    void readsAnIdFromConfluentsHeaderOrApicurios() {
        byte[] framed = events.write("topic", Samples.EVENT);
        byte[] bare = Arrays.copyOfRange(framed, 5, framed.length);

        assertThat(events.read(events.standalone(
                        bare, new RecordHeaders().add("__value_schema_id", Arrays.copyOf(framed, 5)))))
                .isEqualTo(Samples.EVENT);
        byte[] id = ByteBuffer.allocate(8).putLong(events.register("topic")).array();
        assertThat(events.read(events.standalone(bare, new RecordHeaders().add("apicurio.value.contentId", id))))
                .isEqualTo(Samples.EVENT);
    }

    @Test
    void readsMicrosecondsAsSuch() throws IOException {
        Schema micros = new Schema.Parser()
                .parse(THEIRS.toString()
                        .replace("\"long\"", "{\"type\":\"long\",\"logicalType\":\"timestamp-micros\"}"));
        byte[] bytes = theirs("FUTURE");

        assertThat(events.read(registry.frame(micros, Arrays.copyOfRange(bytes, 5, bytes.length)))
                        .time()
                        .toEpochMilli())
                .isEqualTo(Samples.TIME.toEpochMilli() / 1000);
    }

    @Test
    void refusesAnotherKindOfRecordAndALaterVersion() {
        assertThatThrownBy(() -> events.read(AvroSerde.families(registry).write("topic", Samples.FAMILY)))
                .hasMessageContaining("its schema is io.volstream.Family");
        byte[] later = events.write("topic", Samples.EVENT);
        later[5] = 4;
        assertThatThrownBy(() -> events.read(later)).hasMessageContaining("format version 2");
    }

    @Test
    void checksADeclaredLengthBeforeItAllocates() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        EncoderFactory.get().directBinaryEncoder(bytes, null).writeLong(200_000_000);

        assertThatThrownBy(() -> events.read(registry.frame(THEIRS, bytes.toByteArray())))
                .isInstanceOf(UnreadableRecordException.class)
                .hasMessageContaining("declares a length of 200000000");
    }

    @Test
    void refusesAnEventTooLargeToBeSentAgain() {
        byte[] large = events.write("topic", new FutureTick("SIM", Samples.TIME, "x".repeat(1_000_000), null, 80));

        assertThatThrownBy(() -> events.read(large)).hasMessageContaining("the limit is 1000000");
    }

    @Test
    void refusesEveryTruncation() {
        for (Samples.Kind<?> kind : Samples.kinds(registry)) {
            byte[] whole = kind.bytes();
            for (int length = 0; length < whole.length; length++) {
                byte[] cut = Arrays.copyOf(whole, length);
                assertThatThrownBy(() -> kind.serde().read(cut)).isInstanceOf(UnreadableRecordException.class);
            }
        }
    }

    @Property(tries = 2000, seed = "1")
    void damageGivesAValueOrADeadLetterAndNothingElse(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Samples.Kind<?> kind = Samples.kinds(registry).get(random.nextInt(4));
        byte[] bytes = kind.bytes();
        random.ints(3, 0, bytes.length).forEach(place -> bytes[place] = (byte) random.nextInt());
        try {
            assertThat(kind.serde().read(bytes)).isNotNull();
        } catch (UnreadableRecordException e) {
            assertThat(e.kind()).isIn(DeadLetter.UNREADABLE, DeadLetter.UNKNOWN_SCHEMA);
        }
    }
}
