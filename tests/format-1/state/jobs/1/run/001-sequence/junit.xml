<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="sequence.csv" tests="3" failures="0" errors="0" skipped="0" timestamp="2026-12-20T02:58:24" hostname="rack-1">
    <properties>
      <property name="verdict" value="pass"/>
      <property name="simulated" value="false"/>
      <property name="tag.firmware" value="2.1"/>
    </properties>
    <testcase classname="sequence.csv" name="remote" time="0.080"></testcase>
    <testcase classname="sequence.csv" name="vehicle" time="0.040"></testcase>
    <testcase classname="sequence.csv" name="closing" time="0.080"></testcase>
  </testsuite>
</testsuites>
