package io.volstream.schemas.avro;

import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A family with its record, and where each level lies in that. An update changes two levels at most, so the next family of the product
 * is written or read by taking the others from this one. Immutable, as long as nobody changes its bytes.
 */
public final class EncodedFamily {
    /** A level's bytes, from a start up to an end. */
    private record Span(Level level, int start, int end) {}

    private final Family family;
    private final Standalone record;
    private final List<Span> spans;

    private EncodedFamily(Family family, Standalone record, List<Span> spans) {
        this.family = family;
        this.record = record;
        this.spans = spans;
    }

    /** Writes the bytes that {@link AvroSerde#write} would, given another family that was written and may have some of the same levels. */
    public static EncodedFamily write(
            AvroSerde<Family> serde, String topic, Family family, @Nullable EncodedFamily like) {
        List<Span> spans = new ArrayList<>();
        int expected = like == null
                ? 0
                : like.bytes().length / like.spans.size() * (family.levels().size() + 2);
        byte[] bytes = serde.write(
                topic,
                family,
                expected,
                (value, out) -> FamilyFormat.write(value, out, (level, to) -> {
                    int start = to.position();
                    if (like == null || !like.copy(level, to)) {
                        FamilyFormat.writeLevel(level, to);
                    }
                    spans.add(new Span(level, start, to.position()));
                }));
        return new EncodedFamily(family, serde.written(bytes), spans);
    }

    @SuppressWarnings("ReferenceEquality") // Comparing a level's numbers would cost as much as writing them.
    private boolean copy(Level level, Output out) throws IOException {
        for (Span span : spans) {
            if (span.level == level) {
                out.avro.writeFixed(bytes(), span.start, span.end - span.start);
                return true;
            }
        }
        return false;
    }

    /** Reads the family that {@link AvroSerde#read(byte[])} would, given another that may have some of the same levels. */
    public static EncodedFamily read(AvroSerde<Family> serde, byte[] bytes, @Nullable EncodedFamily like) {
        Standalone record = serde.standalone(bytes, null);
        int length = record.bytes().length;
        List<Span> spans = new ArrayList<>();
        Family family = serde.read(
                record,
                in -> FamilyFormat.read(in, from -> {
                    int start = length - from.remaining();
                    Level known = like == null ? null : like.skip(record, start, from);
                    Level level = known == null ? FamilyFormat.readLevel(from) : known;
                    spans.add(new Span(level, start, length - from.remaining()));
                    return level;
                }));
        return new EncodedFamily(family, record, spans);
    }

    /** Passes over the level at some place of another record and returns it, if this one has the same bytes. */
    private @Nullable Level skip(Standalone other, int start, Input in) throws IOException {
        for (Span span : spans) {
            int end = start + span.end - span.start;
            if (other.revision() == record.revision()
                    && end <= other.bytes().length
                    && Arrays.equals(other.bytes(), start, end, bytes(), span.start, span.end)) {
                in.avro.skipFixed(end - start);
                return span.level;
            }
        }
        return null;
    }

    /** Returns the family. */
    public Family family() {
        return family;
    }

    /** Returns the record's bytes themselves. */
    public byte[] bytes() {
        return record.bytes();
    }
}
