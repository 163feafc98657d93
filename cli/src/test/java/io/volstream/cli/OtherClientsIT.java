package io.volstream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.volstream.cli.testing.Deployment;
import io.volstream.cli.testing.Markets;
import io.volstream.cli.testing.Patience;
import io.volstream.cli.testing.TestCluster;
import io.volstream.model.family.Family;
import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.MarketEvent.FutureTick;
import io.volstream.model.market.MarketEvent.OptionTick;
import io.volstream.ops.cluster.TopicScan;
import io.volstream.ops.service.Service;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.json.FamilyJson;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.flink.api.common.serialization.DeserializationSchema;
import org.apache.flink.api.common.serialization.SerializationSchema;
import org.apache.flink.avro.registry.confluent.shaded.io.confluent.kafka.schemaregistry.client.CachedSchemaRegistryClient;
import org.apache.flink.avro.shaded.org.apache.avro.Schema;
import org.apache.flink.avro.shaded.org.apache.avro.generic.GenericData;
import org.apache.flink.avro.shaded.org.apache.avro.generic.GenericRecord;
import org.apache.flink.avro.shaded.org.apache.avro.generic.GenericRecordBuilder;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.formats.avro.registry.confluent.ConfluentRegistryAvroDeserializationSchema;
import org.apache.flink.formats.avro.registry.confluent.ConfluentRegistryAvroSerializationSchema;
import org.apache.flink.formats.avro.registry.confluent.RegistryAvroFormatFactory;
import org.apache.flink.table.connector.source.DynamicTableSource;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.types.logical.utils.LogicalTypeParser;
import org.apache.flink.table.types.utils.TypeConversions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Confluent's Java client and Flink's formats, with their own copy of Avro, against the running service. */
@ExtendWith(TestCluster.class)
class OtherClientsIT {
    private static final Path ROOT = Path.of(System.getProperty("volstream.root"));

    private static final Schema FUTURES_ONLY = new Schema.Parser().parse("""
            {"type": "record", "name": "MarketEvent", "namespace": "com.example", "fields": [
              {"name": "product", "type": "string"},
              {"name": "time", "type": {"type": "long", "logicalType": "timestamp-millis"}},
              {"name": "type", "type": {"type": "enum", "name": "EventType", "symbols": ["FUTURE"]}},
              {"name": "contract", "type": "string"},
              {"name": "price", "type": "double"}]}""");

    @TempDir
    private Path directory;

    @Test
    void theyWriteQuotesAndReadEveryKindOfRecord(Deployment deployment) throws Exception {
        String url = deployment.cluster().registry().toString();
        String quotes = deployment.topics().quotes();
        List<MarketEvent> events = Markets.ticks("SIM", 0, 1);
        Family family;
        try (Service unused = deployment.serve(directory)) {
            // One feed has a narrow schema of its own, under its own subject, and the other takes the latest.
            byte[] future = writer(quotes + "-" + FUTURES_ONLY.getFullName(), FUTURES_ONLY, url)
                    .serialize(record(FUTURES_ONLY, events.get(0)));
            Schema latest = new Schema.Parser()
                    .parse(new CachedSchemaRegistryClient(url, 10)
                            .getLatestSchemaMetadata(quotes + "-value")
                            .getSchema());
            SerializationSchema<GenericRecord> options = writer(quotes + "-value", latest, url);
            List<byte[]> values = new ArrayList<>(List.of(future));
            events.stream().skip(1).forEach(event -> values.add(options.serialize(record(latest, event))));
            values.add(new byte[] {1});
            deployment.send(quotes, null, "SIM", values);

            List<String> published = deployment.tail(1);
            assertThat(published).isEqualTo(Markets.calibrate(events));
            family = FamilyJson.read(published.get(0));
            Patience.await("the dead letter")
                    .until(() -> !deployment.deadLetters().isEmpty());
            Patience.await("the quotes beside the model")
                    .until(() ->
                            !values(deployment, deployment.topics().quoteFits()).isEmpty());
        }

        for (String topic : List.of(
                deployment.topics().families(),
                deployment.topics().latest(),
                deployment.topics().current())) {
            GenericRecord read =
                    reader("Family", url).deserialize(values(deployment, topic).get(0));
            assertThat(read.get("status")).hasToString("OK");
            assertThat((List<?>) first(first(first(read, "levels"), "sheets"), "slices")
                            .get("sigma"))
                    .map(sigma -> (Double) sigma)
                    .startsWith(family.currentLevel()
                            .sheets()
                            .get(0)
                            .slices()
                            .get(0)
                            .sigma()[0]);
        }
        assertThat(reader("QuoteFits", url)
                        .deserialize(values(deployment, deployment.topics().quoteFits())
                                .get(0))
                        .get("sequence"))
                .isEqualTo(1L);
        assertThat(reader("DeadLetter", url)
                        .deserialize(values(deployment, deployment.topics().deadLetters())
                                .get(0))
                        .get("kind"))
                .hasToString("unreadable");
        assertThat(first(reader("MarketEvent", url).deserialize(chain(deployment, events)), "quotes")
                        .get("price"))
                .isEqualTo(((FutureTick) events.get(0)).price());
        assertTheManualsTableReads(
                values(deployment, deployment.topics().families()).get(0), family, url);
    }

    private static void assertTheManualsTableReads(byte[] value, Family family, String url) throws IOException {
        MatchResult table = Pattern.compile(
                        "(?s)CREATE TABLE \\w+ \\((.*?)\\) WITH .*'avro-confluent.schema' = '(.*?)'")
                .matcher(Files.readString(ROOT.resolve("docs/clients.md")))
                .results()
                .findFirst()
                .orElseThrow();

        RowData row = table(table.group(1), Map.of("url", url, "schema", table.group(2)))
                .deserialize(value);

        assertThat(row.getString(0)).hasToString("SIM");
        assertThat(row.getLong(1)).isEqualTo(1);
        assertThat(row.getTimestamp(2, 3).toInstant()).isEqualTo(family.asOf());
        assertThat(row.getString(3)).hasToString("OK");
        assertThatThrownBy(() -> table(table.group(1), Map.of("url", url)).deserialize(value))
                .as("without our schema")
                .hasStackTraceContaining("io.volstream.Status");
    }

    /** Returns what Flink's planner would make of a table's columns and its format's options. */
    private static DeserializationSchema<RowData> table(String columns, Map<String, String> options) {
        DynamicTableSource.Context noPlanner = (DynamicTableSource.Context) Proxy.newProxyInstance(
                OtherClientsIT.class.getClassLoader(),
                new Class<?>[] {DynamicTableSource.Context.class},
                (proxy, method, arguments) -> null);
        return new RegistryAvroFormatFactory()
                .createDecodingFormat(null, Configuration.fromMap(options))
                .createRuntimeDecoder(
                        noPlanner,
                        TypeConversions.fromLogicalToDataType(LogicalTypeParser.parse(
                                "ROW<" + columns + "> NOT NULL", OtherClientsIT.class.getClassLoader())));
    }

    private static byte[] chain(Deployment deployment, List<MarketEvent> events) {
        return AvroSerde.chains(deployment.cluster().registryClient())
                .write(deployment.topics().quotes(), events);
    }

    private static SerializationSchema<GenericRecord> writer(String subject, Schema schema, String url) {
        return ConfluentRegistryAvroSerializationSchema.forGeneric(subject, schema, url);
    }

    private static DeserializationSchema<GenericRecord> reader(String name, String url) throws IOException {
        Path file = ROOT.resolve("schemas/src/main/resources/io/volstream/schemas/avro/" + name + ".avsc");
        return ConfluentRegistryAvroDeserializationSchema.forGeneric(new Schema.Parser().parse(file.toFile()), url);
    }

    private static GenericRecord record(Schema schema, MarketEvent event) {
        GenericRecordBuilder record = new GenericRecordBuilder(schema)
                .set("product", event.product())
                .set("time", event.time().toEpochMilli())
                .set("contract", "M1");
        Schema types = schema.getField("type").schema();
        if (event instanceof OptionTick option) {
            Schema styles = schema.getField("style").schema().getTypes().get(1);
            return record.set(
                            "type",
                            new GenericData.EnumSymbol(types, option.quote().type()))
                    .set(
                            "style",
                            new GenericData.EnumSymbol(styles, option.quote().style()))
                    .set("expiry", ((ExpiryTime.At) option.expiry()).instant().toEpochMilli())
                    .set("strike", option.quote().strike())
                    .set("bid", option.quote().bid())
                    .set("ask", option.quote().ask())
                    .build();
        }
        return record.set("type", new GenericData.EnumSymbol(types, "FUTURE"))
                .set("price", ((FutureTick) event).price())
                .build();
    }

    private static GenericRecord first(GenericRecord record, String field) {
        return (GenericRecord) ((List<?>) record.get(field)).get(0);
    }

    private static List<byte[]> values(Deployment deployment, String topic) {
        List<byte[]> values = new ArrayList<>();
        try (TopicScan scan = new TopicScan(deployment.cluster(), topic)) {
            scan.open(true);
            scan.merge(record -> Optional.of(record.value()), (unused, unusedToo) -> 0, values::add);
        }
        return values;
    }
}
