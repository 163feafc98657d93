package io.volstream.publisher.http;

import io.volstream.model.family.Family;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Where the web server listens, who may call it, and how it reads dates. Immutable. */
public final class WebSettings {
    private static final int MIN_TOKEN = 16;

    final InetAddress address;
    final int port;
    final @Nullable String token;
    final Function<Family, SettlementCalendar> calendars;
    final @Nullable ServiceAccess service;
    final @Nullable BookReader books;

    /** The most rows a second that may be posted; 0 if none may. */
    final int rowsPerSecond;

    private WebSettings(
            InetAddress address,
            int port,
            @Nullable String token,
            Function<Family, SettlementCalendar> calendars,
            @Nullable ServiceAccess service,
            int rowsPerSecond,
            @Nullable BookReader books) {
        this.books = books;
        this.service = service;
        this.rowsPerSecond = rowsPerSecond;
        this.address = address;
        this.port = port;
        this.token = token;
        this.calendars = calendars;
    }

    /** Returns settings for 127.0.0.1 without a token; port 0 is any free one. */
    public static WebSettings loopback(int port) {
        return of("127.0.0.1", port, null);
    }

    /**
     * Returns settings for any address. A token that is null or empty is none.
     *
     * @throws IllegalArgumentException with one line for the user, as when the host is not loopback and has no token
     */
    public static WebSettings of(String host, int port, @Nullable String token) {
        if (port < 0 || port > 65_535) {
            throw new IllegalArgumentException("the HTTP port must be from 0 to 65535, not " + port);
        }
        InetAddress address;
        try {
            address = InetAddress.getByName(host);
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException("the HTTP host '" + host + "' is not a known name or address", e);
        }
        if (token == null || token.isEmpty()) {
            if (!address.isLoopbackAddress()) {
                throw new IllegalArgumentException("HTTP on " + host
                        + " can be reached from other machines, so it needs a token: set VOLSTREAM_HTTP_TOKEN");
            }
            return new WebSettings(address, port, null, WeekdayCalendar::new, null, 0, null);
        }
        if (token.length() < MIN_TOKEN || !token.matches("[!-~]+")) {
            throw new IllegalArgumentException(
                    "the HTTP token needs " + MIN_TOKEN + " or more printable ASCII characters, without spaces");
        }
        return new WebSettings(address, port, token, WeekdayCalendar::new, null, 0, null);
    }

    /** Returns these settings with the calendar of each family's product, in place of plain weekdays. */
    public WebSettings withCalendars(Function<Family, SettlementCalendar> value) {
        return new WebSettings(address, port, token, value, service, rowsPerSecond, books);
    }

    /** Returns these settings with the reader of the files that are posted for their risk. */
    public WebSettings withBooks(BookReader value) {
        return new WebSettings(address, port, token, calendars, service, rowsPerSecond, value);
    }

    /** Returns these settings with the service that answers for history, settings and posted quotes. */
    public WebSettings withService(ServiceAccess value) {
        return new WebSettings(address, port, token, calendars, value, rowsPerSecond, books);
    }

    /**
     * Returns these settings with posted quotes taken, up to some rows a second.
     *
     * @throws IllegalArgumentException without a token, since any program or page on the machine could then move prices
     */
    public WebSettings acceptingQuotes(int rows) {
        if (token == null) {
            throw new IllegalArgumentException(
                    "--accept-quotes needs a token, even on loopback: set VOLSTREAM_HTTP_TOKEN");
        }
        if (rows < 1) {
            throw new IllegalArgumentException("--post-rate must be at least 1");
        }
        return new WebSettings(address, port, token, calendars, service, rows, books);
    }
}
