package io.volstream.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.cli.testing.Commands;
import io.volstream.model.family.Family;
import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.config.Options;
import japicmp.filter.JavadocLikeBehaviorFilter;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.output.OutputFilter;
import japicmp.output.stdout.StdoutOutputGenerator;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.JarInputStream;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import javassist.bytecode.AccessFlag;
import javassist.bytecode.ClassFile;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What programs and scripts were written against is still there. The resources hold each release's own, where 1 is
 * 0c99273 and 2 is 8da64b2: api.N.jar has the class files of its API packages, and options.N.txt each command with the
 * options that its help listed.
 */
class ReleasedInterfaceTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void everyPublicSignatureStaysInSourceAndBinary(int release, @TempDir Path directory) throws IOException {
        File released = publicClasses(bytes("api." + release + ".jar"), directory.resolve("released.jar"));
        JarArchiveComparatorOptions comparison = new JarArchiveComparatorOptions();
        comparison.setAccessModifier(AccessModifier.PROTECTED);
        comparison
                .getClassPathEntries()
                .addAll(List.of(System.getProperty("java.class.path").split(File.pathSeparator, -1)));
        if (release == 1) {
            // The interface is sealed, so nobody else's class can lack the method.
            comparison
                    .getFilters()
                    .getExcludes()
                    .add(new JavadocLikeBehaviorFilter("io.volstream.model.market.MarketEvent#kind()"));
        }

        List<JApiClass> classes = new JarArchiveComparator(comparison)
                .compare(
                        new JApiCmpArchive(released, "release " + release),
                        new JApiCmpArchive(namesakes(released, directory.resolve("current.jar")), "now"));

        // The comparison also notes changes to members that no other package can see.
        Options visible = Options.newDefault();
        visible.setAccessModifier(AccessModifier.PROTECTED);
        new OutputFilter(visible).filter(classes);
        List<JApiClass> broken = new ArrayList<>(classes);
        broken.removeIf(type -> type.isBinaryCompatible() && type.isSourceCompatible());
        assertThat(classes).extracting(JApiClass::getFullyQualifiedName).contains(Family.class.getName());
        assertThat(broken).withFailMessage(() -> report(broken)).isEmpty();
    }

    private static String report(List<JApiClass> classes) {
        Options options = Options.newDefault();
        options.setOutputOnlyModifications(true);
        options.setAccessModifier(AccessModifier.PROTECTED);
        return new StdoutOutputGenerator(options, new ArrayList<>(classes)).generate();
    }

    /** Returns a jar without the classes that no other package can see, whose own supertypes may have moved since. */
    private static File publicClasses(byte[] jar, Path copy) throws IOException {
        try (JarInputStream in = new JarInputStream(new ByteArrayInputStream(jar));
                JarOutputStream out = new JarOutputStream(Files.newOutputStream(copy))) {
            for (JarEntry entry = in.getNextJarEntry(); entry != null; entry = in.getNextJarEntry()) {
                byte[] code = in.readAllBytes();
                if (entry.getName().endsWith(".class")
                        && AccessFlag.isPublic(
                                new ClassFile(new DataInputStream(new ByteArrayInputStream(code))).getAccessFlags())) {
                    out.putNextEntry(new JarEntry(entry.getName()));
                    out.write(code);
                }
            }
        }
        return copy.toFile();
    }

    /** Returns a jar of today's classes that have the names of those in another. */
    private static File namesakes(File jar, Path copy) throws IOException {
        try (JarFile names = new JarFile(jar);
                JarOutputStream out = new JarOutputStream(Files.newOutputStream(copy))) {
            for (JarEntry entry : Collections.list(names.entries())) {
                try (InputStream in = Family.class.getResourceAsStream("/" + entry.getName())) {
                    if (in != null) {
                        out.putNextEntry(new JarEntry(entry.getName()));
                        in.transferTo(out);
                    }
                }
            }
        }
        return copy.toFile();
    }

    @ParameterizedTest
    @CsvSource({"1, 12", "2, 15"})
    void everyCommandStillHasItsOptions(int release, int commands) throws IOException {
        assertThat(lines("options." + release + ".txt")).hasSize(commands).allSatisfy(line -> {
            List<String> words = List.of(line.split(" ", -1));
            List<String> listed = Commands.lines(List.of("--help"), words.get(0)).stream()
                    .filter(help -> help.matches(" {2,6}-.*"))
                    .flatMap(help -> Stream.of(
                            help.strip().replaceFirst("(=|\\[| {2}).*", "").split(",? ", -1)))
                    .toList();
            assertThat(listed).as(words.get(0)).containsAll(words.subList(1, words.size()));
        });
    }

    static List<String> lines(String name) throws IOException {
        return new String(bytes(name), StandardCharsets.UTF_8).lines().toList();
    }

    static byte[] bytes(String name) throws IOException {
        try (InputStream in = ReleasedInterfaceTest.class.getResourceAsStream(name)) {
            return in.readAllBytes();
        }
    }
}
