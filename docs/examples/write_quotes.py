"""Sends one invented smile, at a flat 30% volatility, as Avro with Confluent's Python client.

Usage: write_quotes.py BOOTSTRAP REGISTRY [TOPIC_PREFIX]
"""

import sys
from datetime import datetime, timedelta, timezone
from math import log, sqrt
from statistics import NormalDist

from confluent_kafka import Producer
from confluent_kafka.avro import CachedSchemaRegistryClient, MessageSerializer

bootstrap, registry, prefix = (sys.argv[1:] + ["volstream"])[:3]
topic = f"{prefix}.quotes"
client = CachedSchemaRegistryClient({"url": registry})
# The latest version may be another feed's narrower schema, so take the newest that has every field that we send.
needed = {"version", "product", "time", "type", "contract", "expiry", "style", "price", "quotes"}
schema_id, schema, version = client.get_latest_schema(f"{topic}-value")
while not needed <= {field.name for field in schema.fields}:
    schema_id, schema, version = client.get_by_version(f"{topic}-value", version - 1)
avro = MessageSerializer(client)
# Java's partitioner. With another, the service has to move each event to its product's partition.
producer = Producer({"bootstrap.servers": bootstrap, "partitioner": "murmur2_random", "enable.idempotence": True})

now = datetime.now(timezone.utc)
future, days = 80.0, 73


def send(**fields):
    event = {"version": 1, "product": "SIM-PYTHON", "time": now, "contract": "SIM1", **fields}
    producer.produce(topic, key=event["product"], value=avro.encode_record_with_schema_id(schema_id, event))


send(type="FUTURE", price=future)
quotes = []
for strike in range(64, 100, 2):
    stdev = 0.3 * sqrt(days / 365)
    d = log(future / strike) / stdev + stdev / 2
    call = future * NormalDist().cdf(d) - strike * NormalDist().cdf(d - stdev)
    price = call if strike >= future else call - future + strike
    kind = "CALL" if strike >= future else "PUT"
    quotes.append({"type": kind, "strike": strike, "bid": price - 0.01, "ask": price + 0.01})
# The whole chain in one record. Each quote could also be sent alone, as the future was.
send(type="CHAIN", style="EUROPEAN", expiry=now + timedelta(days), quotes=quotes)

sys.exit(1 if producer.flush(30) else 0)
