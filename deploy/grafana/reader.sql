-- Makes the role that Grafana connects as. It can read the two views of each step's figures, and no
-- snapshot or node id. Run it in linkcast's database once a server has started there:
--
--   psql --set ON_ERROR_STOP=1 --set password=SECRET --file reader.sql "$DATABASE_URL"
SELECT 'CREATE ROLE linkcast_grafana' WHERE to_regrole('linkcast_grafana') IS NULL \gexec
ALTER ROLE linkcast_grafana LOGIN PASSWORD :'password' CONNECTION LIMIT 10;
ALTER ROLE linkcast_grafana SET statement_timeout = '30s';
GRANT SELECT ON linkcast_steps, linkcast_scores TO linkcast_grafana;
