package io.volstream.schemas.avro;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;

/** Rewrites records of another writer's schema in our own, by Avro's rules of resolution. */
final class Translation {
    private static final int MAX_DEPTH = 64;
    private static final int MAX_VALUES = 2_000_000;

    /** Defaults that say "not known". The others let a registry accept a longer enum, but as values they are guesses. */
    private static final Set<String> HONEST_DEFAULTS = Set.of("UNKNOWN", "DEGRADED");

    private final Map<String, List<String>> exactEnums = new HashMap<>();
    private final Schema theirs;
    private final GenericDatumReader<Object> reader;
    private final GenericDatumWriter<Object> writer;
    private final String mismatch;

    Translation(Schema theirs, Schema ours) {
        this.theirs = theirs;
        collectEnums(ours);
        this.reader = new GenericDatumReader<>(theirs, ours, new GenericData().setFastReaderEnabled(false));
        this.writer = new GenericDatumWriter<>(ours);
        this.mismatch =
                SchemaCompatibility.checkReaderWriterCompatibility(ours, theirs)
                        .getResult()
                        .getIncompatibilities()
                        .stream()
                        .filter(fault -> fault.getType() == SchemaCompatibility.SchemaIncompatibilityType.NAME_MISMATCH)
                        .filter(fault -> fault.getLocation().equals("/name"))
                        .map(fault -> "its schema is " + theirs.getFullName())
                        .findFirst()
                        .orElse("");
    }

    byte[] apply(byte[] bytes, int offset) throws IOException {
        if (!mismatch.isEmpty()) {
            throw new IOException(mismatch);
        }
        // Avro's generic reader allocates what a record declares, so the declarations are checked first.
        Input in = new Input(bytes, offset, 0);
        skip(theirs, in, 0, Math.min(MAX_VALUES, 1000 + 4 * bytes.length));
        if (in.remaining() > 0) {
            throw new IOException(in.remaining() + " bytes follow its end");
        }
        Output out = new Output(0);
        // Given the length, Avro would refuse an array whose items are shorter than they can be in our schema.
        InputStream unsized =
                new BufferedInputStream(new ByteArrayInputStream(bytes, offset, bytes.length - offset), bytes.length);
        GenericRecord record =
                (GenericRecord) reader.read(null, DecoderFactory.get().directBinaryDecoder(unsized, null));
        toMillis(theirs, record);
        writer.write(record, out.avro);
        return out.toBytes();
    }

    /** Scales the times of a record and of the records in its arrays. */
    private static void toMillis(Schema written, GenericRecord record) {
        for (Schema.Field field : written.getFields()) {
            Object value = record.hasField(field.name()) ? record.get(field.name()) : null;
            if (value instanceof Long time) {
                record.put(field.name(), Math.floorDiv(time, unitsPerMilli(field.schema())));
            } else if (value instanceof List<?> items && !items.isEmpty() && items.get(0) instanceof GenericRecord) {
                Schema item = branch(branch(field.schema(), Schema.Type.ARRAY).getElementType(), Schema.Type.RECORD);
                items.forEach(one -> toMillis(item, (GenericRecord) one));
            }
        }
    }

    private static Schema branch(Schema schema, Schema.Type type) {
        return schema.isUnion()
                ? schema.getTypes().stream()
                        .filter(one -> one.getType() == type)
                        .findFirst()
                        .orElseThrow()
                : schema;
    }

    /** Passes over one value and returns what is left of the budget, which values that take no bytes use up too. */
    private int skip(Schema schema, Input in, int depth, int budget) throws IOException {
        if (depth > MAX_DEPTH || budget <= 0) {
            throw new IOException("it has too many values, or nests them too deeply");
        }
        int left = budget - 1;
        switch (schema.getType()) {
            case RECORD -> {
                for (Schema.Field field : schema.getFields()) {
                    left = skip(field.schema(), in, depth + 1, left);
                }
            }
            case ARRAY, MAP -> {
                boolean map = schema.getType() == Schema.Type.MAP;
                for (int count = in.block(); count > 0; count = in.block()) {
                    for (int i = 0; i < count; i++) {
                        in.avro.skipFixed(map ? in.bounded(in.avro.readLong()) : 0);
                        left = skip(map ? schema.getValueType() : schema.getElementType(), in, depth + 1, left);
                    }
                }
            }
            case UNION -> left = skip(in.oneOf(schema.getTypes()), in, depth + 1, left);
            case STRING, BYTES -> in.avro.skipFixed(in.bounded(in.avro.readLong()));
            case FIXED -> in.avro.skipFixed(in.bounded(schema.getFixedSize()));
            case ENUM -> requireKnown(schema, in.oneOf(schema.getEnumSymbols()));
            case INT, LONG -> in.avro.readLong();
            case FLOAT -> in.avro.readFloat();
            case DOUBLE -> in.avro.readDouble();
            case BOOLEAN -> in.avro.readBoolean();
            case NULL -> {}
        }
        return left;
    }

    private void collectEnums(Schema schema) {
        switch (schema.getType()) {
            case RECORD -> schema.getFields().forEach(field -> collectEnums(field.schema()));
            case UNION -> schema.getTypes().forEach(this::collectEnums);
            case ARRAY -> collectEnums(schema.getElementType());
            case ENUM -> {
                if (!HONEST_DEFAULTS.contains(schema.getEnumDefault())) {
                    exactEnums.put(schema.getName(), schema.getEnumSymbols());
                }
            }
            default -> {}
        }
    }

    private void requireKnown(Schema schema, String symbol) throws IOException {
        List<String> known = exactEnums.get(schema.getName());
        if (known != null && !known.contains(symbol)) {
            throw new IOException("its " + schema.getName() + " is " + symbol + ", and this release knows " + known);
        }
    }

    /** Avro resolves one kind of timestamp to another as the same number, so finer ones are scaled here. */
    private static long unitsPerMilli(Schema schema) {
        if (schema.isUnion()) {
            return schema.getTypes().stream()
                    .mapToLong(Translation::unitsPerMilli)
                    .max()
                    .orElse(1);
        }
        String kind = String.valueOf(schema.getProp("logicalType"));
        return kind.endsWith("timestamp-micros") ? 1000 : kind.endsWith("timestamp-nanos") ? 1_000_000 : 1;
    }
}
