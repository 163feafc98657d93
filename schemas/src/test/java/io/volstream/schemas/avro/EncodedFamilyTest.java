package io.volstream.schemas.avro;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.schemas.registry.SchemaRegistry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;

class EncodedFamilyTest {
    private final AvroSerde<Family> serde = AvroSerde.families(new SchemaRegistry() {
        @Override
        public int idOf(String subject, Schema schema) {
            return 1;
        }

        @Override
        public Optional<Schema> findSchema(int id) {
            return Optional.of(serde.schema());
        }
    });

    @Test
    @SuppressWarnings("ReferenceEquality") // A level that was read again would be equal too.
    void levelsThatStayAreNeitherWrittenNorReadAgainAndNoByteDiffers() {
        Random random = new Random(1);
        Level sample = Samples.FAMILY_3.currentLevel();
        List<Level> levels = new ArrayList<>();
        EncodedFamily written = null;
        EncodedFamily read = null;
        for (int update = 0; update < 200; update++) {
            // A level that is replaced keeps its spot and its time, and so its first bytes.
            Level fresh = sample.withSpot(70 + random.nextInt(8))
                    .withExpiries(sample.expiries().stream()
                            .map(expiry -> expiry.withFuture(70 + random.nextDouble()))
                            .toList());
            levels.removeIf(level -> level.spot() == fresh.spot() || random.nextInt(10) == 0);
            int place = (int)
                    levels.stream().filter(level -> level.spot() < fresh.spot()).count();
            levels.add(place, fresh);
            Family family = Samples.FAMILY_3.withSequence(update + 1).withLevels(levels, place);
            List<Level> earlier = read == null ? List.of() : read.family().levels();

            written = EncodedFamily.write(serde, "families", family, written);
            read = EncodedFamily.read(serde, written.bytes(), read);

            assertThat(written.bytes()).isEqualTo(serde.write("families", family));
            assertThat(read.family()).isEqualTo(family);
            assertThat(read.family().levels())
                    .filteredOn(level -> earlier.stream().noneMatch(one -> one == level))
                    .containsExactly(fresh);
        }
    }

    @Test
    void aRecordThatIsCutShortIsRefusedThoughItsLevelsAreKnown() {
        EncodedFamily whole = EncodedFamily.write(serde, "families", Samples.FAMILY_3, null);
        for (int length = 0; length < whole.bytes().length; length++) {
            byte[] cut = Arrays.copyOf(whole.bytes(), length);
            assertThatThrownBy(() -> EncodedFamily.read(serde, cut, whole))
                    .isInstanceOf(UnreadableRecordException.class);
        }
    }
}
