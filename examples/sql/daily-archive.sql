-- An archive of sea surface temperature takes one file a day, and is corrected.
-- Run it from the root of the source tree: bin/ndarray-sql examples/sql/daily-archive.sql

DROP ARRAY IF EXISTS archive PURGE;

CREATE ARRAY archive FROM 'examples/data/daily/2024-06-02.nc'
  WITH (audit_retain_ms = 2592000000); -- Replaced values are kept for 30 days.

-- The daily job. It is safe to run twice, and beside another day's.
INSERT INTO ARRAY archive FROM 'examples/data/daily/2024-06-03.nc';
INSERT INTO ARRAY archive FROM 'examples/data/daily/2024-06-03.nc';

-- A day that came late.
INSERT INTO ARRAY archive FROM 'examples/data/daily/2024-06-01.nc';

-- A report is made from this state, so it is kept whatever the retention.
ALTER ARRAY archive CREATE TAG june_report;

INSERT INTO ARRAY archive FROM 'examples/data/daily/2024-06-04.nc';

-- A buoy was faulty on 3 June. Its value is withdrawn, and later measured again.
UPDATE archive SET sst = NULL WHERE sst > 40;

MERGE INTO archive
USING (SELECT TIMESTAMP '2024-06-03 00:00:00Z' AS time, 40 AS lat, -30 AS lon, 19.5 AS sst) measured
ON archive.time = measured.time AND archive.lat = measured.lat AND archive.lon = measured.lon
WHEN MATCHED THEN UPDATE SET sst = measured.sst;

-- A slip, and its undoing.
DELETE FROM archive WHERE lat = 40;
RESTORE ARRAY archive TO VERSION AS OF
  (SELECT max(version) - 1 FROM NDARRAY_HISTORY('archive') WHERE operation = 'DELETE');

-- The buoy's series, as the report saw it and as it is now.
SELECT time, reported.sst AS reported, archive.sst AS corrected
FROM archive
LEFT JOIN archive VERSION AS OF 'june_report' reported USING (time, lat, lon)
WHERE lat = 40 AND lon = -30
ORDER BY time;

SELECT version, operation FROM NDARRAY_HISTORY('archive');
