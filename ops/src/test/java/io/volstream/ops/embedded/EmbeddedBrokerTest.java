package io.volstream.ops.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Properties;
import org.junit.jupiter.api.Test;

class EmbeddedBrokerTest {
    @Test
    void eachListenerHasItsOwnPortThoughTheSystemOffersOneAgain() throws IOException {
        Iterator<Integer> offers = List.of(5000, 5000, 5001, 5001, 5000, 5002).iterator();

        Properties properties = EmbeddedBroker.properties("logs", 5000, offers::next);

        assertThat(properties.getProperty("listeners").split(",", -1))
                .containsExactlyInAnyOrder(
                        "CLIENT://127.0.0.1:5000", "CONTROLLER://127.0.0.1:5001", "INTERNAL://127.0.0.1:5002");
        assertThat(properties.getProperty("controller.quorum.voters")).isEqualTo("1@127.0.0.1:5001");
    }
}
