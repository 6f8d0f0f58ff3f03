-- A wrk script: asks in turn for the paths in the file that its argument names.
-- It writes "running" at the first request and a line of JSON at the end, to standard error.
local requests, sent = {}, 0

function init(args)
  for path in io.lines(args[1]) do
    requests[#requests + 1] = wrk.format("GET", path)
  end
end

function request()
  sent = sent + 1
  if sent == 2 then -- wrk makes the first call only to check the script
    io.stderr:write("running\n")
  end
  return requests[sent % #requests + 1]
end

function done(summary, latency)
  local e = summary.errors
  io.stderr:write(string.format('{"PerSecond": %f, "Failed": %d, "P99": %.0f, "Slowest": %.0f}\n',
    summary.requests / summary.duration * 1e6, e.connect + e.read + e.write + e.status + e.timeout,
    latency:percentile(99) * 1000, latency.max * 1000))
end
