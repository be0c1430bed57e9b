<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="sequence.csv" tests="3" failures="1" errors="0" skipped="0" timestamp="2026-12-20T02:58:27" hostname="rack-1">
    <properties>
      <property name="verdict" value="fail"/>
      <property name="simulated" value="false"/>
      <property name="tag.firmware" value="2.2"/>
    </properties>
    <testcase classname="sequence.csv" name="remote" time="0.080"></testcase>
    <testcase classname="sequence.csv" name="vehicle" time="0.040"><failure type="fail" message="step 5 does not conform">step 5 (line 7, segment &apos;vehicle&apos;): wrong outputs
  inputs changed: vehicle 0 -&gt; 1
  open_gate: expected 0, observed 1
  still wrong 100.1 ms after the write
</failure></testcase>
    <testcase classname="sequence.csv" name="closing" time="0.080"></testcase>
  </testsuite>
</testsuites>
