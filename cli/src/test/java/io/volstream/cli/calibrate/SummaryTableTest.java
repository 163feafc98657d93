package io.volstream.cli.calibrate;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.cli.testing.FlatCrude;
import io.volstream.ingest.catalogue.Catalogue;
import io.volstream.schemas.json.FamilyJson;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class SummaryTableTest {
    @Test
    void eachExpiryShowsItsErrorSourceAndStatus() {
        String thin = """
                "contract":"CLM24","source":"THIN","status":"DEGRADED","quotes":2,
                "smile":{"strike":[50,120],"vol":[0.3,0.3],"error":[0.012,0.012]}""";
        StringWriter text = new StringWriter();
        SummaryTable summary = new SummaryTable(new PrintWriter(text), Catalogue.builtIn(), true);

        summary.add(FamilyJson.read(
                FlatCrude.json("CL", "CL", "2024-03-01T19:30:00Z").replace("\"contract\":\"CLM24\"", thin)));
        summary.finish();

        assertThat(text.toString().replaceAll(" +", " "))
                .contains("degraded: CLM24 2024-05-16", "thin, with a borrowed shape: CLM24 2024-05-16")
                .containsPattern("CLK24 2024-04-17 80.00 30.0% - .* - unknown ok")
                .containsPattern("CLM24 2024-05-16 78.00 30.0% 1.20% .* 2 thin degraded");
    }
}
