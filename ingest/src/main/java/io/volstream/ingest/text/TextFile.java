package io.volstream.ingest.text;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdIOException;
import com.github.luben.zstd.ZstdInputStream;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;

/** A text file, perhaps compressed, that can be read more than once. A pipe is first copied. */
public final class TextFile implements AutoCloseable {
    private static final long MAX_PIPED_BYTES = 16L << 30;
    private static final int BUFFER = 1 << 16;

    private final String name;
    private final SeekableByteChannel channel;
    private final Charset unmarked;
    private final CountedStream.Counter archive;

    /** The most that any reading has unpacked, which is what the archive has been told. */
    private long unpackedBytes;

    private InputStream unpacker = InputStream.nullInputStream();

    /** Takes a file of an archive, which counts what it unpacks to as its own. */
    TextFile(String name, SeekableByteChannel channel, Charset unmarked, CountedStream.Counter archive) {
        this.name = name;
        this.channel = channel;
        this.unmarked = unmarked;
        this.archive = archive;
    }

    private TextFile(String name, SeekableByteChannel channel, Charset unmarked) {
        this(name, channel, unmarked, bytes -> {});
    }

    /** Opens a file, or standard input for {@code -}. The encoding applies unless the file shows another. */
    public static TextFile open(Path path, Charset encoding) {
        String name = path.toString();
        boolean standardInput = name.equals("-");
        if (!standardInput && (!Files.isReadable(path) || Files.isDirectory(path))) {
            throw new InputException(
                    name,
                    Files.isDirectory(path)
                            ? "is a folder, not a file"
                            : Files.exists(path) ? "permission denied" : "no such file");
        }
        try {
            if (standardInput) {
                return new TextFile(name, copy(name, System.in), encoding);
            }
            if (Files.isRegularFile(path)) {
                return new TextFile(name, FileChannel.open(path), encoding);
            }
            try (InputStream pipe = Files.newInputStream(path)) {
                return new TextFile(name, copy(name, pipe), encoding);
            }
        } catch (IOException e) {
            throw new InputException(name, "cannot be read: " + e.getMessage());
        }
    }

    /** Returns some text as a file of a name. */
    public static TextFile of(String name, String text) {
        return new TextFile(
                name, new SeekableInMemoryByteChannel(text.getBytes(StandardCharsets.UTF_8)), StandardCharsets.UTF_8);
    }

    /** Returns an empty file that only this process can see, and that goes when it is closed. */
    public static FileChannel scratch() throws IOException {
        return FileChannel.open(
                Files.createTempFile("volstream", ".tmp"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    /** Returns the failure to write a {@link #scratch} file, with the way out. */
    public static UncheckedIOException scratchFailed(IOException cause) {
        String why = cause instanceof FileSystemException refused
                ? Objects.requireNonNullElse(refused.getReason(), "it is missing, or may not be written")
                : cause.getMessage();
        return new UncheckedIOException(new IOException(
                "cannot write a temporary file in " + System.getProperty("java.io.tmpdir") + ": " + why
                        + "; choose another folder with JAVA_OPTS=-Djava.io.tmpdir=FOLDER",
                cause));
    }

    private static SeekableByteChannel copy(String name, InputStream pipe) throws IOException {
        Spool copy = new Spool();
        try {
            byte[] buffer = new byte[BUFFER];
            long unbroken = 0;
            for (int count = pipe.read(buffer); count >= 0; count = pipe.read(buffer)) {
                copy.write(buffer, 0, count);
                for (int i = 0; i < count; i++) {
                    unbroken = buffer[i] == '\n' || buffer[i] == '\r' ? 0 : unbroken + 1;
                }
                if (unbroken > Unpacking.ALWAYS_ALLOWED_BYTES) {
                    break; // Reading the copy will refuse this line, which may never end.
                }
                if (copy.size() > MAX_PIPED_BYTES) {
                    throw new InputException(name, "is over the limit of 16 GB for a pipe");
                }
            }
            return copy.channel();
        } catch (IOException | RuntimeException e) {
            copy.close();
            throw e;
        }
    }

    /** Returns the file's name as the user gave it. */
    public String name() {
        return name;
    }

    /** Returns the lines from the first, after which the lines returned earlier must not be read. */
    public Lines lines() {
        return new Lines(name, reader());
    }

    /** Returns the text from its start, for lines of any length. What was returned earlier must not be read after. */
    public Reader reader() {
        try {
            InputStream bytes = bytes();
            Signature signature = Signature.of(bytes);
            if (signature.isGzip() || signature.isZstd()) {
                bytes = unpacked(bytes, signature);
                signature = Signature.of(bytes);
            }
            signature.findWhyNotText().ifPresent(why -> {
                throw InputException.unknownLayout(name, why);
            });
            return Channels.newReader(
                    Channels.newChannel(bytes),
                    signature
                            .encoding(unmarked)
                            .newDecoder()
                            .onMalformedInput(CodingErrorAction.REPLACE)
                            .onUnmappableCharacter(CodingErrorAction.REPLACE),
                    bufferSize(8192));
        } catch (IOException e) {
            throw new InputException(
                    name,
                    e instanceof ZstdIOException zstd && zstd.getErrorCode() == Zstd.errFrameParameterWindowTooLarge()
                            ? "needs over 128 MB to unpack, which is the limit; unpack it with zstd -d --long=31"
                            : "is damaged or cut short");
        }
    }

    private InputStream unpacked(InputStream packed, Signature signature) throws IOException {
        InputStream in =
                signature.isGzip() ? new GZIPInputStream(packed, bufferSize(BUFFER)) : new ZstdInputStream(packed);
        unpacker = in;
        Unpacking unpacking = new Unpacking(name, channel::position);
        CountedStream counted = new CountedStream(in, count -> {
            unpacking.add(count);
            archive.add(Math.max(unpacking.total() - unpackedBytes, 0));
            unpackedBytes = Math.max(unpacking.total(), unpackedBytes);
        });
        return new BufferedInputStream(counted, Signature.LENGTH);
    }

    /** Returns whether the file is a zip archive, as a workbook is. */
    boolean isZip() throws IOException {
        return Signature.of(bytes()).isZip();
    }

    boolean isParquet() throws IOException {
        return Signature.of(bytes()).isParquet();
    }

    SeekableByteChannel channel() {
        return channel;
    }

    /** Returns the bytes from the start, and frees the native memory of the last reading. */
    private InputStream bytes() throws IOException {
        unpacker.close();
        return new BufferedInputStream(Channels.newInputStream(channel.position(0)), bufferSize(BUFFER)) {
            @Override
            public void close() {}
        };
    }

    private int bufferSize(int most) throws IOException {
        return (int) Math.min(most, Signature.LENGTH + channel.size());
    }

    @Override
    public void close() {
        try (channel) {
            unpacker.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
