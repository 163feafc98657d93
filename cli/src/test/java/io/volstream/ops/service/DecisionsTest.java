package io.volstream.ops.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.cli.testing.CommandRun;
import io.volstream.cli.testing.Markets;
import io.volstream.ingest.tidy.TidyWriter;
import io.volstream.model.family.Mark;
import io.volstream.schemas.topics.DeadLetter;
import io.volstream.schemas.topics.Topics;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DecisionsTest {
    @TempDir
    Path directory;

    @Test
    void theServiceGivesWhatCalibrateDoesThoughItRestartsAndNamesARefusalInADeadLetter() throws IOException {
        String header = TidyWriter.HEADER + ",vol,contract2,action,note\n";
        List<String> messages = new ArrayList<>();
        for (int second = 0; second < 8; second++) {
            String start = Markets.START.plusSeconds(second) + ",SIM,";
            messages.add(Markets.csv(Markets.tick("SIM", Markets.START, second))
                            .lines()
                            .skip(1)
                            .map(row -> row + ",\n")
                            .collect(Collectors.joining())
                    + start + "M2,2024-09-20,F,,,,79,,\n"
                    + switch (second) {
                        case 1 -> start + "M1,2024-07-29,C,1,,,0.9,,,M2\n";
                        case 2 -> start + "M2,2024-09-16,,ATM,,,,E,0.4,,mark,desk\n";
                        case 4 -> start + "M1,2024-07-29,C,84,,,,E,,,bust,a typo\n";
                        case 5 -> start + "M1,2024-07-29,C,70,,,1,E,,,mark,below intrinsic\n";
                        default -> "";
                    });
        }
        Path file = Files.writeString(directory.resolve("rows.csv"), header + String.join("", messages));

        try (Rig rig = new Rig(directory, 1_000_000)) {
            for (int second = 0; second < messages.size(); second++) {
                rig.send(Topics.defaults().raw(), (header + messages.get(second)).getBytes(StandardCharsets.UTF_8));
                if (second % 3 == 0) {
                    rig.restart();
                }
            }
            rig.pass(3_000);

            assertThat(rig.families)
                    .isEqualTo(CommandRun.of("calibrate", file, "--json").families());
            assertThat(rig.families.get(7).marks())
                    .extracting(Mark::state)
                    .containsExactly(Mark.State.REFUSED, Mark.State.MET);
            assertThat(rig.families.get(7).curve().spreads()).hasSize(1);
            assertThat(rig.letters)
                    .singleElement()
                    .extracting(DeadLetter::reason)
                    .asString()
                    .startsWith("the mark of M1 2024-07-29 at 70 is refused");
        }
    }
}
