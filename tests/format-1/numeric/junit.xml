<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="sequence.csv" tests="2" failures="1" errors="0" skipped="0" timestamp="2026-12-20T07:46:53" hostname="rack-1">
    <properties>
      <property name="verdict" value="fail"/>
      <property name="simulated" value="false"/>
    </properties>
    <testcase classname="sequence.csv" name="speed" time="0.746"><failure type="fail" message="step 4 does not conform">step 4 does not conform
step 4 (line 5, segment &apos;speed&apos;): wrong outputs
  inputs changed: temperature 40 -&gt; 50
  speed: expected 725 ± 0.5 rpm, observed 732.25
  still wrong 200.2 ms after the write
</failure></testcase>
    <testcase classname="sequence.csv" name="trip" time="0.344"></testcase>
    <system-err>warning: in 1 step (first: step 6) inputs change together that take separate writes, so the PLC sees them with a skew and may rightly act otherwise; use a sequence that changes one input at a time, or map them to neighbouring addresses
</system-err>
  </testsuite>
</testsuites>
