package io.volstream.bench;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** A warm update beside that of the release whose launcher is EARLIER. Both are loaded alike into this process, and take turns. */
final class ReleaseBench {
    private static final int TURN = 25;
    private static final int WARM_TURNS = 100;
    private static final int TURNS = 80;

    private ReleaseBench() {}

    static void run(Path data) throws IOException, ReflectiveOperationException {
        String launcher = System.getenv("EARLIER");
        if (launcher == null) {
            System.out.printf("%nEARLIER names no release to compare with.%n");
            return;
        }
        List<Path> own = paths(System.getProperty("java.class.path"));
        List<Path> released = classPath(Path.of(launcher).resolveSibling("target/launcher"));
        // The benchmarks' own classes come first on this process's class path.
        released.add(own.get(0));
        Day day = Day.wti(data);
        Table.head("Each second", "Earlier, ms", "Now, ms", "Ratio");
        try (URLClassLoader earlier = loader(released);
                URLClassLoader now = loader(own)) {
            compare("Every quote changes", new Ticker("BENCH", day.liquid(), Ticker.SEED), earlier, now);
            compare(
                    "Every future and 1% of the quotes",
                    new Ticker("BENCH", day.liquid(), Ticker.SEED, Ticker.Pace.SPARSE), earlier, now);
            compare("The whole chain", new Ticker("BENCH", day, Ticker.SEED), earlier, now);
        }
    }

    private static void compare(String name, Ticker ticker, ClassLoader earlier, ClassLoader now)
            throws ReflectiveOperationException {
        List<ToLongFunction<List<?>>> desks = List.of(desk(earlier), desk(now));
        double[] millis = new double[desks.size()];
        for (int turn = -WARM_TURNS; turn < TURNS; turn++) {
            List<List<?>> surfaces = Stream.<List<?>>generate(() -> ReleasedDesk.plain(ticker.next()))
                    .limit(TURN)
                    .toList();
            for (int d = 0; d < millis.length; d++) {
                long nanos = surfaces.stream().mapToLong(desks.get(d)).sum();
                millis[d] += turn < 0 ? 0 : nanos / 1e6 / (TURN * TURNS);
            }
        }
        Table.row(name, millis[0], millis[1], millis[1] / millis[0]);
    }

    @SuppressWarnings("unchecked") // The class is ours, under another loader.
    private static ToLongFunction<List<?>> desk(ClassLoader loader) throws ReflectiveOperationException {
        return (ToLongFunction<List<?>>)
                loader.loadClass(ReleasedDesk.class.getName()).getConstructor().newInstance();
    }

    /** Returns the jars of a build that a launcher has made, and its libraries. */
    private static List<Path> classPath(Path builds) throws IOException {
        try (Stream<Path> files = Files.walk(builds, 2)) {
            Path libraries = files.filter(file -> file.endsWith("libraries"))
                    .findFirst()
                    .orElseThrow(() -> new IOException(builds + " holds no build; run its launcher once"));
            List<Path> all = paths(Files.readString(libraries).strip());
            try (Stream<Path> jars = Files.list(libraries.resolveSibling("."))) {
                jars.filter(jar -> jar.toString().endsWith(".jar")).forEach(all::add);
            }
            return all;
        }
    }

    private static List<Path> paths(String classPath) {
        return new ArrayList<>(Stream.of(classPath.split(":")).map(Path::of).toList());
    }

    private static URLClassLoader loader(List<Path> paths) throws IOException {
        URL[] urls = new URL[paths.size()];
        for (int i = 0; i < urls.length; i++) {
            urls[i] = paths.get(i).toUri().toURL();
        }
        return new URLClassLoader(urls, ClassLoader.getPlatformClassLoader());
    }
}
