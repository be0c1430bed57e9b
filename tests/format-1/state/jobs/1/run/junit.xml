<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="001-sequence" tests="3" failures="0" errors="0" skipped="0" timestamp="2026-12-20T02:58:24" hostname="rack-1">
    <properties>
      <property name="verdict" value="pass"/>
      <property name="simulated" value="false"/>
      <property name="tag.firmware" value="2.1"/>
    </properties>
    <testcase classname="001-sequence" name="remote" time="0.080"></testcase>
    <testcase classname="001-sequence" name="vehicle" time="0.040"></testcase>
    <testcase classname="001-sequence" name="closing" time="0.080"></testcase>
  </testsuite>
  <testsuite name="002-sequence" tests="3" failures="0" errors="0" skipped="0" timestamp="2026-12-20T02:58:25" hostname="rack-1">
    <properties>
      <property name="verdict" value="pass"/>
      <property name="simulated" value="false"/>
      <property name="tag.firmware" value="2.1"/>
    </properties>
    <testcase classname="002-sequence" name="remote" time="0.080"></testcase>
    <testcase classname="002-sequence" name="vehicle" time="0.040"></testcase>
    <testcase classname="002-sequence" name="closing" time="0.080"></testcase>
  </testsuite>
</testsuites>
