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

    /** Returns any port that was free a moment ago, but for some that are spoken for. The system may offer one twice. */
    static int claimOtherThan(List<Integer> taken, String purpose) throws IOException {
        int port;
        do {
            port = claim(0, purpose);
        } while (taken.contains(port));
        return port;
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
