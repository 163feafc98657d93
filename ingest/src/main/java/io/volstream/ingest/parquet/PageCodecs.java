package io.volstream.ingest.parquet;

import com.github.luben.zstd.Zstd;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.lz4.BlockLZ4CompressorInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.xerial.snappy.Snappy;

/** Unpacks pages without Hadoop's codecs, and has each page's declared size allowed before anything is allocated for it. */
final class PageCodecs implements CompressionCodecFactory {
    static final Set<CompressionCodecName> KNOWN = Set.of(
            CompressionCodecName.UNCOMPRESSED,
            CompressionCodecName.SNAPPY,
            CompressionCodecName.GZIP,
            CompressionCodecName.ZSTD,
            CompressionCodecName.LZ4_RAW);

    private final ParquetRows.Budget budget;

    PageCodecs(ParquetRows.Budget budget) {
        this.budget = budget;
    }

    @Override
    public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
        return new BytesInputDecompressor() {
            @Override
            public BytesInput decompress(BytesInput packed, int size) throws IOException {
                if (size < 0) {
                    throw new IOException("a page has a negative size");
                }
                budget.spend(size);
                // An empty page of the second version is not packed at all.
                byte[] page = size == 0 ? new byte[0] : unpack(codec, packed.toInputStream(), size);
                if (page.length != size) {
                    throw new IOException("a page is not of the size that it declares");
                }
                return BytesInput.from(page);
            }

            @Override
            public void decompress(ByteBuffer packed, int packedSize, ByteBuffer page, int size) {
                throw new UnsupportedOperationException("pages are unpacked on the heap");
            }

            @Override
            public void release() {}
        };
    }

    private static byte[] unpack(CompressionCodecName codec, InputStream packed, int size) throws IOException {
        switch (codec) {
            case SNAPPY -> {
                byte[] bytes = packed.readAllBytes();
                // The native code writes as much as the block says, wherever the array ends.
                return Snappy.uncompressedLength(bytes) == size ? Snappy.uncompress(bytes) : new byte[0];
            }
            case ZSTD -> {
                return Zstd.decompress(packed.readAllBytes(), size);
            }
            case GZIP, LZ4_RAW -> {
                try (InputStream in = codec == CompressionCodecName.GZIP
                        ? new GZIPInputStream(packed)
                        : new BlockLZ4CompressorInputStream(packed)) {
                    // One byte more takes gzip to its checksum.
                    return in.readNBytes(size + 1);
                }
            }
            default -> {
                return packed.readAllBytes();
            }
        }
    }

    @Override
    public BytesInputCompressor getCompressor(CompressionCodecName codec) {
        throw new UnsupportedOperationException("these codecs only unpack");
    }

    @Override
    public void release() {}
}
