package io.volstream.schemas.avro;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.volstream.model.family.ExpiryQuality;
import io.volstream.model.family.Family;
import io.volstream.model.family.Source;
import io.volstream.model.family.Status;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.MarketEvent.Decision;
import io.volstream.model.market.MarketEvent.SpreadTick;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.VolatilityQuote;
import io.volstream.schemas.json.FamilyJson;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaValidationException;
import org.apache.avro.SchemaValidatorBuilder;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Test;

/**
 * Holds each schema to every revision of it that was released. The resources keep revision N as NAME.N.avro: an Avro
 * file, which carries its schema, with the record of {@link Samples}. Each release that changes a schema adds one, and
 * its {@code released/NAME.N.avsc}.
 */
class SchemaHistoryTest {
    private final MemoryRegistry registry = new MemoryRegistry();

    @SuppressWarnings("ArrayRecordComponent")
    private record Release(Schema schema, byte[] wire) {}

    private List<Release> releases(Schema current) throws IOException {
        List<Release> releases = new ArrayList<>();
        while (true) {
            InputStream file =
                    getClass().getResourceAsStream(current.getName() + "." + (releases.size() + 1) + ".avro");
            if (file == null) {
                return releases;
            }
            try (DataFileStream<Object> records = new DataFileStream<>(file, new GenericDatumReader<>())) {
                byte[] record = Utils.toArray(records.nextBlock());
                releases.add(new Release(records.getSchema(), registry.frame(records.getSchema(), record)));
            }
        }
    }

    @Test
    void eachSchemaReadsAllItsVersionsAndIsReadByThem() throws IOException, SchemaValidationException {
        for (Samples.Kind<?> kind : Samples.kinds(registry)) {
            Schema current = kind.serde().schema();
            List<Schema> released =
                    releases(current).stream().map(Release::schema).toList();

            assertThat(Revisions.load(current.getName()).schemas())
                    .as("the revisions that are read directly")
                    .hasSize(released.size() + 1)
                    .startsWith(released.toArray(Schema[]::new));
            new SchemaValidatorBuilder().mutualReadStrategy().validateAll().validate(current, released);
        }
    }

    @Test
    void theRecordOfEachVersionStillMeansTheSame() throws IOException {
        for (Samples.Kind<?> kind : Samples.kinds(registry)) {
            List<Release> releases = releases(kind.serde().schema());
            assertThat(releases).isNotEmpty();
            for (int i = 0; i < releases.size(); i++) {
                assertThat(kind.serde().read(releases.get(i).wire())).isEqualTo(Samples.ofRevision(kind, i + 1));
            }
        }
    }

    @Test
    void theSchemaOfEachReleaseReadsTheRecordsOfThisOne() throws IOException {
        for (Samples.Kind<?> kind : Samples.kinds(registry)) {
            Schema current = kind.serde().schema();
            for (Release release : releases(current)) {
                Object read = new GenericDatumReader<>(current, release.schema())
                        .read(null, new Input(kind.bytes(), 5, 0).avro);
                Object sample =
                        new GenericDatumReader<>(release.schema()).read(null, new Input(release.wire(), 5, 0).avro);
                assertThat(read).hasToString(sample.toString());
            }
        }
    }

    @Test
    void aSourceOrAStatusOfALaterReleaseIsNotVouchedFor() {
        AvroSerde<Family> families = AvroSerde.families(registry);
        Schema later = new Schema.Parser()
                .parse(families.schema()
                        .toString()
                        .replace("\"THIN\"", "\"NEW\"")
                        .replace("\"FAILED\"", "\"ODD\""));
        byte[] ours = families.write("topic", Samples.FAMILY_3);

        Family read = families.read(registry.frame(later, Arrays.copyOfRange(ours, 5, ours.length)));

        ExpiryQuality known = Samples.FAMILY_3.currentLevel().expiries().get(0).quality();
        assertThat(read.currentLevel().expiries().get(0).quality())
                .isEqualTo(ExpiryQuality.of(Source.UNKNOWN, Status.DEGRADED, 2, known.quotedStrikes(), known.smile()));
    }

    @Test
    void aFamilyIsTheSameAsAvroAndAsJson() {
        AvroSerde<Family> families = AvroSerde.families(registry);

        assertThat(families.read(families.write("topic", Samples.WITH_SPREADS)))
                .isEqualTo(Samples.WITH_SPREADS)
                .isEqualTo(FamilyJson.read(FamilyJson.write(Samples.WITH_SPREADS)));
    }

    @Test
    void noReaderOfAReleasedSchemaTakesASpreadOrADecisionForAQuote() throws IOException {
        AvroSerde<MarketEvent> events = AvroSerde.events(registry);
        ExpiryTime expiry = new ExpiryTime.At(Samples.EXPIRY);
        OptionQuote byDelta = OptionQuote.ofVolatility(
                OptionType.PUT,
                ExerciseStyle.AMERICAN,
                0,
                VolatilityQuote.of(0.4).atDelta(-0.25));
        Decision bust = Decision.of("SIM", Samples.TIME, Decision.Action.BUST, "K", expiry, Samples.QUOTE, "a typo");

        for (MarketEvent event : List.of(
                new SpreadTick("SIM", Samples.TIME, "K", "M", expiry, Samples.QUOTE),
                bust,
                bust.withContract2("M"),
                Decision.bustOfFuture("SIM", Samples.TIME, "K", 79, ""),
                Decision.of("SIM", Samples.TIME, Decision.Action.MARK, "K", expiry, byDelta, "desk"),
                Decision.of("SIM", Samples.TIME, Decision.Action.RELEASE, "K", expiry, null, ""))) {
            byte[] bytes = events.write("topic", event);
            assertThat(events.read(bytes)).isEqualTo(event);
            for (Release release : releases(events.schema())) {
                GenericRecord read = new GenericDatumReader<GenericRecord>(events.schema(), release.schema())
                        .read(null, new Input(bytes, 5, 0).avro);
                assertThat(read.get("type")).hasToString("UNKNOWN");
            }
        }
    }

    @Test
    void everyEnumCanGrow() throws IOException {
        for (Samples.Kind<?> kind : Samples.kinds(registry)) {
            assertEnumsHaveDefaults(
                    new ObjectMapper().readTree(kind.serde().schema().toString()));
        }
    }

    private static void assertEnumsHaveDefaults(JsonNode node) {
        if (node.has("symbols")) {
            assertThat(node.has("default")).as(node + " has a default").isTrue();
        }
        node.forEach(SchemaHistoryTest::assertEnumsHaveDefaults);
    }
}
