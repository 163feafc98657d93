package io.volstream.ops.embedded;

import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.List;

/** The only address that the embedded servers listen on. */
final class Loopback {
    static final String HOST = "127.0.0.1";

    private Loopback() {}

    @SuppressWarnings("AddressSelection") // The host is a literal address.
    static InetSocketAddress address(int port) {
        return new InetSocketAddress(HOST, port);
    }

    /** Offers ports that were free a moment ago, perhaps the same one twice. */
    interface FreePorts {
        int next() throws IOException;

        /** Returns the first offer that is not spoken for. */
        default int otherThan(List<Integer> taken) throws IOException {
            int port;
            do {
                port = next();
            } while (taken.contains(port));
            return port;
        }
    }

    /** Returns a port that was free a moment ago: the one given, or any for 0. */
    static int claim(int port, String purpose) throws IOException {
        try (ServerSocket socket = new ServerSocket()) {
            socket.bind(address(port));
            return socket.getLocalPort();
        } catch (BindException e) {
            throw new BindException(
                    "cannot listen on " + HOST + ":" + port + " for " + purpose + ": " + e.getMessage());
        }
    }
}
