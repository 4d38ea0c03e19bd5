-- A tour of stored arrays on generated data. Run it with bin/ndarray-sql examples/sql/quickstart.sql

-- A month of daily temperatures on a grid of 64 x 128 points.
CREATE OR REPLACE ARRAY weather
  DIMS (day INT32 DOMAIN [0, 365), y INT32 DOMAIN [0, 64), x INT32 DOMAIN [0, 128))
  ATTRS (temperature FLOAT32)
  TILE_EXTENTS (8, 32, 32)
AS SELECT day, y, x, round(25 - y / 3 + 4 * sin(x / 20) + day / 10, 1) AS temperature
   FROM range(32) days(day), range(64) ys(y), range(128) xs(x);

DESCRIBE ARRAY weather;

-- A slice reads only the tiles that it touches. Bounds are half-open.
SELECT * FROM NDARRAY_SLICE('weather', {day: [7, 8), y: [10, 12), x: [40, 42)}) ORDER BY y, x;

-- Reductions run inside the tiles. This one removes y and x, and leaves the hottest value of each day.
SELECT * FROM NDARRAY_AGG('weather', 'temperature', 'MAX', ['y', 'x']) WHERE day < 3 ORDER BY day;

-- A write replaces cells, and the earlier values stay readable.
INSERT INTO ARRAY weather VALUES (7, 10, 40, 31.5);

SELECT now.temperature AS corrected, earlier.temperature AS original
FROM NDARRAY_SLICE('weather', {day: [7, 8), y: [10, 11), x: [40, 41)}) now
JOIN weather
  AS OF SYSTEM TIME (SELECT max(system_time) FROM NDARRAY_HISTORY('weather') WHERE cells_added > 1) earlier
  USING (day, y, x);

-- An attribute can itself be an array: here, three levels of an order book.
CREATE OR REPLACE ARRAY books
  DIMS (symbol STRING, second INT32)
  ATTRS (bid DOUBLE[], quantity INT64[])
  TILE_EXTENTS (16, 3600)
AS VALUES ('ACME', 0, ARRAY[10.5, 10.25, 10], ARRAY[100, 200, 100]),
          ('ACME', 1, ARRAY[10.75, 10.5, 10], ARRAY[200, 100, 100]);

SELECT second, bid[0:2] AS top, bid * quantity AS notional, rowWavg(bid, quantity) AS average
FROM books ORDER BY second;
