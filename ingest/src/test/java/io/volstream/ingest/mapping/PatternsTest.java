package io.volstream.ingest.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.volstream.ingest.text.Header;
import io.volstream.ingest.text.Row;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The time-out measures nothing: a search that backtracks would need 10^20 steps or more to end. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class PatternsTest {
    private static boolean passes(String values, String cell) {
        return CellFilter.list("{A} " + values)
                .get(0)
                .on(Header.of(1, ',', List.of("A")))
                .test(new Row(2, List.of(cell)));
    }

    private static String text(SplittableRandom random, String letters, int length) {
        StringBuilder text = new StringBuilder();
        random.ints(length, 0, letters.length()).forEach(i -> text.append(letters.charAt(i)));
        return text.toString();
    }

    @Test
    void anyNumberOfStarsFindsItsAnswer() {
        SplittableRandom random = new SplittableRandom(5);
        for (int trial = 0; trial < 100; trial++) {
            int stars = random.nextInt(20, 60);
            String pattern = List.of("*_", "**_", "_*", "*_* *").get(trial % 4).repeat(stars);
            String symbol = (trial % 4 == 3 ? "_ " : "__").repeat(random.nextInt(stars, 100));
            List<SymbolPattern> patterns = SymbolPattern.list(pattern + "-{strike}{type}");

            assertThat(SymbolPattern.find(patterns, symbol)).isEmpty();
            assertThat(SymbolPattern.find(patterns, symbol + "-80C").map(Symbol::strike))
                    .contains("80");
            assertThat(passes(pattern + "x", symbol)).isFalse();
            assertThat(passes(pattern + "x", symbol + "X")).isTrue();
        }
    }

    @Test
    void shortOnesMatchAsJavasExpressionsDo() {
        SplittableRandom random = new SplittableRandom(6);
        int fitted = 0;
        for (int trial = 0; trial < 3000; trial++) {
            String before = text(random, "a_**", random.nextInt(4));
            String after = text(random, "a_**", random.nextInt(4));
            String cell = text(random, "Aa_", random.nextInt(7));
            Matcher java = Pattern.compile("(?i)" + before.replace("*", ".*?") + "(\\w+?)" + after.replace("*", ".*?"))
                    .matcher(cell);
            Optional<String> expected =
                    java.matches() ? Optional.of(java.group(1).replace('a', 'A')) : Optional.empty();

            assertThat(SymbolPattern.find(SymbolPattern.list(before + "{product}" + after), cell)
                            .map(Symbol::product))
                    .as("%s{product}%s on %s", before, after, cell)
                    .isEqualTo(expected);
            assertThat(passes(before + after, cell))
                    .as("%s%s on %s", before, after, cell)
                    .isEqualTo(cell.matches("(?i)" + (before + after).replace("*", ".*")));
            fitted += expected.isPresent() ? 1 : 0;
        }
        assertThat(fitted).isBetween(500, 2500);
    }

    @Test
    void theLongestPatternMatchesAndALongerOneIsRefused() {
        assertThat(SymbolPattern.find(SymbolPattern.list("*".repeat(1000)), "x".repeat(1000)))
                .isPresent();
        assertThatThrownBy(() -> SymbolPattern.list("*".repeat(1001))).hasMessageContaining("limit of 1,000");
    }
}
