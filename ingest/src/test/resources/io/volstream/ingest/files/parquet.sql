-- Makes the Parquet files beside it, of invented prices: duckdb < parquet.sql
CREATE TABLE quotes AS
SELECT TIMESTAMPTZ '2024-03-01 19:30:00.25+00' + i // 20 * INTERVAL 1 SECOND AS time, 'SIM, "P"' AS product, 'K24' AS contract,
    DATE '2024-04-17' AS expiry, CASE WHEN i % 20 = 0 THEN 'F' ELSE 'C' END AS type,
    CASE WHEN i % 20 > 0 THEN 70 + i % 20 * 1.125 END::DECIMAL(9, 3) AS strike,
    CASE WHEN i % 20 > 0 THEN (21 - i % 20) / 10 END::FLOAT AS bid, CASE WHEN i % 20 > 0 THEN (22 - i % 20) / 10 END::DECIMAL(30, 4) AS ask,
    CASE WHEN i % 20 = 0 THEN 79.125 ELSE 'NaN'::DOUBLE END AS price, 'A' AS style, [i] AS tags, i::UINTEGER AS volume
FROM range(60) AS rows(i);
SET TimeZone = 'UTC';
COPY (SELECT * REPLACE (nullif(price, 'NaN') AS price) FROM quotes) TO 'quotes.csv';
COPY quotes TO 'snappy.parquet';
COPY quotes TO 'zstd.parquet' (COMPRESSION zstd, PARQUET_VERSION V2);
COPY quotes TO 'lz4.parquet' (COMPRESSION lz4_raw);
COPY quotes TO 'plain.parquet' (COMPRESSION uncompressed, PARQUET_VERSION V2);
-- As pandas holds them: nanoseconds, and a date as its midnight.
COPY (SELECT * REPLACE (time::TIMESTAMP::TIMESTAMP_NS AS time, expiry::TIMESTAMP_NS AS expiry) FROM quotes) TO 'gzip.parquet' (COMPRESSION gzip);
COPY (FROM quotes LIMIT 1) TO 'brotli.parquet' (COMPRESSION brotli);
COPY (SELECT repeat('x', 1000) AS time FROM range(100000)) TO 'repeated.parquet';
