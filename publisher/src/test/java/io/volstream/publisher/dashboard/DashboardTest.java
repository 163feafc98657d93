package io.volstream.publisher.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.ExpiryQuality;
import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.Mark;
import io.volstream.model.family.QuoteFit;
import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.family.Source;
import io.volstream.model.family.Status;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.publisher.board.LatestFamilies;
import io.volstream.publisher.http.WebServer;
import io.volstream.publisher.http.WebSettings;
import io.volstream.publisher.testing.Caller;
import io.volstream.publisher.testing.KeptFamilies;
import io.volstream.publisher.testing.Samples;
import io.volstream.schemas.topics.DeadLetter;
import io.volstream.schemas.topics.QuoteFits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

class DashboardTest {
    private static final String MARKUP = "</script><img src=x onerror=alert(1)>{{data}} $1 <!--";
    private static final List<String> PANELS =
            List.of("#smile", "#heat", "#skew", "#slice", "#levels", "#futures", "#quality", "#staleness");
    private static Browser browser;

    private final LatestFamilies board = new LatestFamilies();
    private WebServer server;

    @BeforeAll
    static void startBrowser() {
        browser = Browser.start();
    }

    @AfterAll
    static void stopBrowser() {
        if (browser != null) {
            browser.close();
        }
    }

    @AfterEach
    void leave() {
        List<String> errors = browser.errors();
        browser.driver.get("about:blank");
        if (server != null) {
            server.close();
        }
        assertThat(errors).isEmpty();
    }

    private void open(WebSettings settings) throws IOException {
        server = WebServer.start(settings, board, List.of());
        browser.driver.get(server.url());
    }

    private void publish(String product, long sequence, Instant time) {
        board.post(Samples.quotes(product, sequence));
        board.post(Samples.family(product, sequence, time, Status.OK, ""), time);
    }

    private static void assertEveryViewIsDrawn() {
        await().untilAsserted(() -> PANELS.forEach(
                panel -> assertThat(browser.colouredPixels(panel)).as(panel).isGreaterThan(30)));
        assertThat(browser.description("#smile")).isEqualTo("The model beside 9 quotes of K24, 17 Apr 2024");
        assertThat(browser.description("#slice")).endsWith("30.0% at the money, within 1.0%");
        assertThat(browser.description("#levels")).endsWith("at 3 spot levels");
        assertThat(browser.description("#futures")).isEqualTo("2 futures, adjusted by at most 0.01");
        assertThat(browser.description("#term")).isEqualTo("At the money, from 30.0% to 30.0%");
        assertThat(browser.description("#delta")).endsWith("by delta: 30.0%, 30.0%, 30.0%, 30.0%, 30.0%");
        assertThat(browser.text("#rejected tbody")).contains("101 call", "0.05 / 0.03", "crossed");
    }

    @Test
    void anEmptyPageFillsAndFollowsTheMarket() throws Exception {
        open(WebSettings.loopback(0));
        browser.awaitText("#notice", "No families yet");
        publish("CL", 1, Instant.now().minusSeconds(1));
        browser.awaitText("#figures", "Update 1", "80.00", "4.5", "98.0%", "1 rejected");
        publish("CL", 2, Instant.now());
        browser.awaitText("#figures", "Update 2");
        assertThat(browser.text("#state")).startsWith("Live");
        assertThat(browser.text("#notice, #alerts p, #simulated")).isEmpty();
        assertEveryViewIsDrawn();
    }

    @Test
    void theCurveShowsEachFutureAndFollowsTheChosenOne() throws Exception {
        board.post(Samples.withCurve("CL", 1), Instant.now());
        board.post(Samples.quotes("CL", 1));
        open(WebSettings.loopback(0));
        browser.awaitText("#correlation h2", "with K24; starting values");
        assertThat(browser.description("#own")).matches("3 futures, from 29\\..% to 2.\\..%");
        assertThat(browser.text("#own .legend")).contains("From its neighbours");
        browser.click("#expiries button:last-child");
        await().untilAsserted(() ->
                assertThat(browser.description("#correlation")).startsWith("Correlations with M24, down to 0.9"));
        assertThat(browser.colouredPixels("#correlation")).isGreaterThan(30);
    }

    @Test
    void aChosenProductAndExpiryOutlastUpdates() throws Exception {
        publish("CL", 1, Instant.now());
        publish("SIM-GAS", 5, Instant.now());
        open(WebSettings.loopback(0));
        browser.awaitText("#figures", "Update 1");
        browser.click("#products button:last-child");
        browser.awaitText("#figures", "Update 5");
        assertThat(browser.text("#simulated")).isEqualTo("Simulated market");
        browser.click("#expiries button:last-child");
        publish("SIM-GAS", 6, Instant.now());
        browser.awaitText("#figures", "Update 6", "M24");
        new Actions(browser.driver)
                .sendKeys(Keys.ARROW_LEFT)
                .moveToElement(browser.driver.findElement(By.cssSelector("#smile .u-over")))
                .perform();
        browser.awaitText("#smile .tip", "Strike 80: model 30.00%", "1 / 1.1  29.00% / 31.00%");
        assertThat(browser.text("#smile h2")).contains("K24");
        browser.driver.navigate().refresh();
        browser.awaitText("#figures", "Update 6");
    }

    @Test
    void manyProductsBecomeAListAndANewOneDoesNotTakeTheScreen() throws Exception {
        publish("P5", 50, Instant.now());
        open(WebSettings.loopback(0));
        browser.awaitText("#figures", "Update 50");
        for (int i = 0; i < 10; i++) {
            publish("A " + i + " ", 10 + i, Instant.now());
        }
        browser.awaitText("#product-list", "A 9");
        assertThat(browser.text("#figures")).contains("Update 50");
        browser.click("#product-list option:nth-child(4)");
        browser.awaitText("#figures", "Update 13");
    }

    @Test
    void itSaysWhenTheFeedIsStaleBehindOrCutOffAndWhenAFitFails() throws Exception {
        publish("CL", 1, Instant.now().minusSeconds(300));
        open(WebSettings.loopback(0));
        browser.awaitText("#state", "Stale · no update for 5");
        assertThat(browser.driver.getTitle()).startsWith("Stale");
        board.post(
                Samples.family("CL", 2, Instant.now().minusSeconds(7200), Status.FAILED, "no usable quotes"),
                Instant.now());
        browser.awaitText("#state", "Behind · quotes are 2 h old");
        browser.awaitText("#alerts", "The latest fit failed", "1 Mar 2024 19:30:00 UTC", "no usable quotes");
        board.watch(() -> Optional.of("the Kafka broker does not answer"));
        browser.awaitText("#alerts", "not receiving updates: the Kafka broker does not answer");
    }

    @Test
    void itKeepsTheLastSurfaceWhileTheServerIsAwayAndRecovers() throws Exception {
        publish("CL", 1, Instant.now());
        open(WebSettings.loopback(0));
        browser.awaitText("#figures", "Update 1");
        int port = server.port();
        server.close();
        browser.awaitText("#state", "Connection lost");
        assertThat(browser.text("#figures")).contains("Update 1");
        publish("CL", 2, Instant.now());
        server = WebServer.start(WebSettings.loopback(port), board, List.of());
        browser.awaitText("#figures", "Update 2");
        assertThat(browser.text("#alerts")).doesNotContain("does not answer");
    }

    @Test
    void aShiftedMarketShowsBlacksVolatilityAndACarriedExpiryItsAge() throws Exception {
        Family family = Samples.family("CL", 1, Instant.now(), Status.OK, "");
        Level level = family.currentLevel();
        List<Expiry> expiries = level.expiries().stream()
                .map(one -> Expiry.of(one.contract(), one.expiry(), one.tau(), one.future(), 1, 40, 0)
                        .withQuotedAt(one.contract().equals("M24") ? Samples.AS_OF.minusSeconds(660) : null))
                .toList();
        family = family.withLevels(List.of(level.withExpiries(expiries)), 0);
        board.post(QuoteFits.of(family, Samples.quotes("CL", 1).quotes()));
        board.post(family, Instant.now());
        open(WebSettings.loopback(0));

        // 30% of 80 + 40 is 36 a year, and so about 45% of 80.
        browser.awaitText("#figures", "45.03%", "normal 35.98");
        browser.awaitText("#table tbody", "45.03", "11 min");
        assertThat(browser.text("#expiries .carried"))
                .contains("M24", "carried 11 min")
                .doesNotContain("K24");
    }

    @Test
    void thinAndCarriedExpiriesAreToldApartAndDrawnWithTheirBands() throws Exception {
        Family family = Samples.withSmiles("CL", 1);
        board.post(QuoteFits.of(
                family,
                Samples.quotes("CL", 1).quotes().stream()
                        .filter(fit ->
                                fit.contract().equals("K24") || fit.quote().strike() == 80)
                        .toList()));
        board.post(family, Instant.now());
        open(WebSettings.loopback(0));

        browser.awaitText(
                "#table", "K24 15 Mar", "K24 17 Apr", "carried 20 s", "degraded, thin", "±2.00", "Fitted future");
        assertThat(browser.text("#expiries em")).isEqualTo("±1.00 carried 20 s|±0.20|±2.00 degraded, thin");
        assertThat(browser.text("#figures")).contains("At the money, K24 15 Mar", "1 carried, 1 degraded, 1 thin");
        assertThat(browser.description("#smile"))
                .isEqualTo("The model beside 0 quotes of K24, 15 Mar 2024, with its band from 62 to 102");

        browser.click("#expiries button:last-child");
        browser.awaitText("#source", "degraded, thin; 1 quote at 80");
        assertThat(browser.description("#smile")).startsWith("The model beside 1 quote of M24");
        assertThat(browser.colouredPixels("#smile")).as("the band").isGreaterThan(10_000);
        new Actions(browser.driver)
                .moveToElement(browser.driver.findElement(By.cssSelector("#smile .u-over")))
                .perform();
        browser.awaitText("#smile .tip", "model 30.00% ± 2.00%");
    }

    @Test
    void theColourScaleHoldsStillUntilItIsFarOff() throws Exception {
        publish("CL", 1, Instant.now());
        open(WebSettings.loopback(0));
        browser.awaitText("#figures", "Update 1");
        String scale = browser.text("#heat .scale");
        Family family = Samples.family("CL", 2, Instant.now(), Status.OK, "");
        board.post(family.withLevels(family.levels(), 0), Instant.now());
        browser.awaitText("#figures", "Update 2", "78.00");
        assertThat(browser.text("#heat .scale")).contains("30%").isEqualTo(scale);
    }

    /** Serves three days of CL, of which the second has no quotes kept. */
    private KeptFamilies openPast(String address) throws IOException {
        KeptFamilies past = new KeptFamilies();
        for (int day = 0; day < 3; day++) {
            Family family =
                    Samples.quoted("CL", day + 1, Samples.AS_OF.plusSeconds(86_400L * day), 80 + day, 0.3 + 0.01 * day);
            past.families.add(family);
            board.post(family, Instant.now());
        }
        QuoteFits first = Samples.quotes("CL", 1);
        List<QuoteFit> later = new ArrayList<>(first.quotes());
        OptionQuote dearer = OptionQuote.ofBidAsk(OptionType.CALL, ExerciseStyle.EUROPEAN, 84, 1.3, 1.4);
        later.set(5, new QuoteFit("K24", Samples.FIRST_EXPIRY, dearer, QuoteOutcome.USED, 0.31, 0.33, 0.32, 0.32));
        later.remove(0);
        past.quotes.put(1L, QuoteFits.of(past.families.get(0), first.quotes()));
        board.post(QuoteFits.of(past.families.get(2), later));
        server = WebServer.start(WebSettings.loopback(0).withService(past), board, List.of());
        browser.driver.get(server.url() + address);
        return past;
    }

    @Test
    void theAddressHoldsTheProductTheExpiryAndTheMoment() throws Exception {
        openPast("/#product=CL&contract=M24&at=2024-03-02");
        browser.awaitText("#figures", "Update 2", "At the money, M24", "31.00%");
        browser.awaitText("#rejected", "cannot be had: its quotes have been deleted");
        assertThat(browser.text("#state")).isEqualTo("Past · 2 Mar 2024 19:30:00 UTC");
        assertThat(browser.text("#table")).contains("changes since 1 Mar 2024", "+1.00");

        browser.click("#back");
        browser.awaitText("#figures", "Update 1");
        browser.click("#expiries button:first-child");
        assertThat(browser.driver.getCurrentUrl())
                .endsWith("#product=CL&expiry=2024-04-17T18:30:00Z&contract=K24&at=2024-03-02T19:29:59.999Z");
        browser.driver.navigate().refresh();
        browser.awaitText("#figures", "Update 1", "At the money, K24");

        browser.click("#series button[value=closes]");
        await().until(() -> browser.description("#series").equals("At the money at 30d, 90d, through 3 closes"));
        browser.click("#series .u-over");
        browser.awaitText("#figures", "Update 2");
        browser.driver.navigate().back();
        browser.awaitText("#figures", "Update 1");

        browser.driver.executeScript(
                "const day = document.querySelector('#at input'); day.value = '2020-01-01'; day.dispatchEvent(new Event('change'))");
        browser.awaitText("#notice", "no family of the product 'CL' is kept that stood at 2020-01-01");
        assertThat(browser.driver.getCurrentUrl()).endsWith("&at=2020-01-01");
        browser.driver.get(server.url() + "/#product=WTI");
        browser.awaitText("#notice", "There is no product “WTI” here");
        assertThat(browser.text("#figures, #expiries")).isEmpty();
    }

    @Test
    void aComparisonSaysWhyAVolatilityMoved() throws Exception {
        openPast("/#product=CL&since=2024-03-01");

        browser.awaitText("#why tbody", "84 call", "1 / 1.1 · 30.00%", "1.3 / 1.4 · 32.00%", "80.01", "82.01");
        assertThat(browser.text("#why .parts li").replace('\n', ' '))
                .isEqualTo("+2.00 at the money, from 30.00% to 32.00%"
                        + "|−0.20 along the earlier smile, as the future went from 80.00 to 82.00"
                        + "|+2.20 at the strike 82.00: 1 fitted quote changed; 1 quote lapsed or was withdrawn");
        assertThat(browser.text("#table")).contains("changes since 1 Mar 2024", "+2.00");
        browser.click("#expiries button:last-child");
        browser.awaitText("#why .parts", "none of its fitted quotes changed", "new quotes of 1 other expiry");

        Family last = board.find("CL").orElseThrow().family();
        List<Expiry> expiries = new ArrayList<>(last.currentLevel().expiries());
        Expiry june = expiries.get(1);
        expiries.set(
                1,
                june.withQuality(ExpiryQuality.of(
                        Source.MARKED, Status.OK, 0, List.of(), june.quality().smile())));
        double none = Double.NaN;
        Mark mark = new Mark(
                "M24",
                june.expiry(),
                OptionType.PUT,
                75,
                -0.25,
                none,
                none,
                0.33,
                0.29,
                last.asOf(),
                MARKUP,
                Mark.State.LEFT_BEHIND,
                "");
        board.post(
                last.withLevels(List.of(last.currentLevel().withExpiries(expiries)), 0)
                        .withSequence(4)
                        .withMarks(List.of(mark)),
                Instant.now());
        browser.awaitText("#why", "1 mark changed", "Mark, 25Δ put: " + MARKUP, "are those of update 3, not 4");
        assertThat(browser.text("#expiries .marked")).contains("M24", "marked, left behind");
        assertThat(browser.text("#marks"))
                .contains("33.00%", "29.00%", "left behind by the market", "3 Mar 2024", MARKUP);
    }

    @Test
    void aSlowOrBusyServerNeverShowsAnotherProductsFiguresAndIsSoonAskedAgain() throws Exception {
        publish("CL", 1, Instant.now());
        publish("NG", 5, Instant.now());
        open(WebSettings.loopback(0));
        browser.awaitText("#figures", "Update 1");
        browser.driver.executeScript("""
                const real = window.fetch;
                window.fetch = (url, options) => !url.includes("view") ? real(url, options) : new Promise((resolve) => {
                  window.refuse = () => {
                    window.fetch = real;
                    resolve(new Response('{"error": "this instance is busy"}', { status: 429 }));
                  };
                });""");

        browser.click("#products button:last-child");
        assertThat(browser.text("#notice, main > *").strip()).isEqualTo("Loading NG");
        browser.driver.executeScript("document.querySelector('#expiries button').click(); window.refuse()");
        browser.awaitText("#notice", "this instance is busy (trying again)");
        browser.awaitText("#figures", "Update 5");
    }

    @Test
    void theCardAndTheTableAreAlwaysOfOneFamily() throws Exception {
        open(WebSettings.loopback(0));
        browser.driver.executeScript("""
                window.seen = new Set();
                new MutationObserver(() => seen.add([document.querySelectorAll("#figures span")[1], document.querySelector("#table .chosen")?.children[4]]
                  .map((cell) => cell?.textContent.replace("%", "")).join(" "))).observe(document.querySelector("main"), { subtree: true, childList: true });""");
        for (int i = 1; i <= 2; i++) {
            board.post(Samples.quoted("CL", i, Samples.AS_OF, 80, 0.3 + 0.01 * i), Instant.now());
            browser.awaitText("#figures", "Update " + i);
        }

        assertThat(browser.driver.executeScript("return [...seen].filter((pair) => pair.trim())"))
                .isEqualTo(List.of("31.00 31.00", "32.00 32.00"));
    }

    @Test
    void aFileThatCameTooLateIsOneLineThatOpensToItsOptions() throws Exception {
        publish("CL", 1, Instant.now());
        Instant dated = Samples.AS_OF.minusSeconds(86_400);
        for (int i = 0; i < 250; i++) {
            String reason = "late: dated " + dated + ", too long before the product's clock at " + Samples.AS_OF;
            OptionQuote quote = OptionQuote.ofBidAsk(OptionType.CALL, ExerciseStyle.AMERICAN, i + 1, 1.5, 1.6);
            board.post(
                    new DeadLetter("volstream.quotes", 0, i, "CL", DeadLetter.REJECTED, reason, null),
                    new MarketEvent.OptionTick("CL", dated, "K24", new ExpiryTime.At(Samples.FIRST_EXPIRY), quote),
                    Instant.now());
        }
        open(WebSettings.loopback(0));

        browser.awaitText("#letters", "250 quotes of 29 Feb 2024 19:30:00 UTC came too late", "on to 1 Mar 2024 19:30");
        browser.awaitText("#rejected-quotes", "101 call");
        assertThat(browser.text("#rejected")).doesNotContain("offset", "250 call");
        browser.click("#letters summary");
        assertThat(browser.text("#letters")).contains("K24 17 Apr 24, 250 call", "1.5 / 1.6");
    }

    @Test
    void onAPhoneALongCurveHasItsYearsAndFingersZoomAndTipsFit() throws Exception {
        Family family = Samples.quoted("NG", 1, Samples.AS_OF, 80, 0.3);
        Expiry first = family.currentLevel().expiries().get(0);
        List<Expiry> months = IntStream.range(0, 118)
                .mapToObj(i -> Expiry.of(
                                "a future with a long name, " + i,
                                first.expiry().plusSeconds(2_630_000L * i),
                                first.tau(),
                                80,
                                1,
                                0,
                                0)
                        .withQuality(first.quality()))
                .toList();
        board.post(family.withLevels(List.of(family.currentLevel().withExpiries(months)), 0), Instant.now());
        browser.driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", 375, "height", 700, "deviceScaleFactor", 1, "mobile", false));
        try {
            open(WebSettings.loopback(0));
            browser.awaitText("#years", "2034");
            // A mouse that rested where the charts scroll past would take their tips.
            new Actions(browser.driver).moveToLocation(1, 1).perform();
            browser.touch("#years button:nth-child(7) span", 0.5, 0.5);
            browser.awaitText("#smile h2", "Jan 2030");

            for (String panel : List.of("#heat", "#term", "#skew", "#futures")) {
                browser.touch(panel + " .u-over", 0.2, 0.6);
                browser.awaitText(panel + " .unzoom", "Show all");
            }
            assertThat(browser.text("#smile h2")).as("a drag is no click").contains("Jan 2030");
            browser.touch("#heat .u-over", 0.5, 0.5);
            browser.awaitText("#heat .tip", "a future with a long name");
            assertThat((Long) browser.driver.executeScript("return document.documentElement.scrollWidth"))
                    .isLessThanOrEqualTo(375);
            browser.click("#heat .unzoom");
            assertThat(browser.text("#heat .unzoom")).isEmpty();
        } finally {
            browser.driver.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
        }
    }

    @Test
    void namesMessagesAndReasonsStayText() throws Exception {
        board.post(Samples.family(MARKUP, 1, Instant.now(), Status.DEGRADED, MARKUP), Instant.now());
        board.post(new DeadLetter("volstream.raw", 0, 3, "", DeadLetter.UNREADABLE, MARKUP, null), Instant.now());
        open(WebSettings.loopback(0));
        for (String place : List.of("#products", "#alerts", "#letters")) {
            browser.awaitText(place, MARKUP);
        }
        assertThat(browser.driver.findElements(By.tagName("img"))).isEmpty();
        assertThat(browser.description("#smile")).startsWith("No quotes");
    }

    @Test
    void aServerWithATokenAsksForIt() throws Exception {
        publish("CL", 1, Instant.now());
        open(WebSettings.of("127.0.0.1", 0, "a-token-for-this-test"));
        browser.awaitText("#sign-in", "needs its token");
        assertThat(new Caller(server).get("/").status()).isEqualTo(401);
        browser.driver.findElement(By.id("token")).sendKeys("a-token-for-this-tes", Keys.ENTER);
        browser.awaitText("#sign-in", "refused");
        browser.driver.findElement(By.id("token")).sendKeys("t", Keys.ENTER);
        browser.awaitText("#figures", "Update 1");
    }

    @Test
    void aSavedPageHasTheSameViewsAndLoadsNothing(@TempDir Path folder) throws Exception {
        SavedPage page = new SavedPage(family -> Samples.AS_OF.plusSeconds(1));
        for (int i = 1; i <= 3; i++) {
            page.add(
                    Samples.family(MARKUP, i, Samples.AS_OF.plusSeconds(i), Status.OK, ""),
                    Samples.quotes(MARKUP, i)::quotes);
        }
        page.addProblem("NG", "no usable quotes");
        browser.driver.get(Files.writeString(folder.resolve("page.html"), page.html("quotes.csv"))
                .toUri()
                .toString());
        browser.awaitText("#figures", "Update 3");
        assertEveryViewIsDrawn();
        assertThat(browser.text("#products, #state, #alerts"))
                .contains(MARKUP, "Saved · quotes.csv", "NG has no family: no usable quotes");
        assertThat(browser.driver.executeScript("return performance.getEntriesByType('resource').length"))
                .isEqualTo(0L);
    }
}
