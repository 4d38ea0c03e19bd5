-- A forecast is issued, and later corrected. Valid time is the day that a value is about;
-- system time is when the array learned it. Together they answer "what did we believe then?".

DROP ARRAY IF EXISTS forecast PURGE;

CREATE ARRAY forecast
  DIMS (lon FLOAT64 DOMAIN [-180, 180), lat FLOAT64 DOMAIN [-90, 90))
  ATTRS (rain_mm FLOAT32)
  TILE_EXTENTS (10, 10)
  WITH (audit_retain_ms = 2592000000); -- Superseded forecasts are kept for 30 days.

-- Version 1: the forecast for Tuesday and Wednesday, at two places.
INSERT INTO ARRAY forecast (lon, lat, rain_mm, _valid_from, _valid_to) VALUES
  (5.3, 60.4, 4, TIMESTAMP '2024-05-07', TIMESTAMP '2024-05-08'),
  (5.3, 60.4, 6, TIMESTAMP '2024-05-08', TIMESTAMP '2024-05-09'),
  (10.7, 59.9, 0, TIMESTAMP '2024-05-07', TIMESTAMP '2024-05-08'),
  (10.7, 59.9, 1, TIMESTAMP '2024-05-08', TIMESTAMP '2024-05-09');

-- Version 2: a correction for Wednesday afternoon, at one of them.
INSERT INTO ARRAY forecast (lon, lat, rain_mm, _valid_from, _valid_to) VALUES
  (5.3, 60.4, 35, TIMESTAMP '2024-05-08 12:00:00', TIMESTAMP '2024-05-09');

-- Wednesday morning is as first forecast.
SELECT * FROM NDARRAY_SLICE('forecast', {lon: [0, 10)}) AS OF VALID TIME '2024-05-08 09:00:00';

-- Wednesday afternoon, as it was believed at first and as it is now.
SELECT lon, lat, issued.rain_mm AS issued, corrected.rain_mm AS corrected
FROM forecast
  AS OF SYSTEM TIME (SELECT system_time FROM NDARRAY_HISTORY('forecast') WHERE version = 1)
  AS OF VALID TIME '2024-05-08 15:00:00' issued
JOIN forecast AS OF VALID TIME '2024-05-08 15:00:00' corrected USING (lon, lat)
ORDER BY lon;

SELECT version, operation, cells_added FROM NDARRAY_HISTORY('forecast');
