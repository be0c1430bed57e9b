<?xml version="1.0" encoding="utf-8"?>
<!-- The gate of gate.yaml as a ladder diagram. -->
<project xmlns="http://www.plcopen.org/xml/tc6_0201">
  <fileHeader companyName="" productName="plcbench" productVersion="1" creationDateTime="2026-12-20T00:00:00"/>
  <contentHeader name="gate">
    <coordinateInfo>
      <fbd><scaling x="10" y="10"/></fbd>
      <ld><scaling x="10" y="10"/></ld>
      <sfc><scaling x="10" y="10"/></sfc>
    </coordinateInfo>
  </contentHeader>
  <types>
    <dataTypes/>
    <pous>
      <pou name="gate" pouType="program">
        <interface>
          <localVars>
            <variable name="closed" address="%IX0.0"><type><BOOL/></type></variable>
            <variable name="open" address="%IX0.1"><type><BOOL/></type></variable>
            <variable name="remote" address="%IX0.2"><type><BOOL/></type></variable>
            <variable name="vehicle" address="%IX0.3"><type><BOOL/></type></variable>
            <variable name="close_gate" address="%QX0.0"><type><BOOL/></type></variable>
            <variable name="open_gate" address="%QX0.1"><type><BOOL/></type></variable>
          </localVars>
        </interface>
        <body>
          <LD>
            <leftPowerRail localId="1"><position x="0" y="0"/></leftPowerRail>
            <contact localId="2">
              <position x="40" y="20"/>
              <connectionPointIn><connection refLocalId="1"/></connectionPointIn>
              <variable>remote</variable>
            </contact>
            <contact localId="3">
              <position x="40" y="60"/>
              <connectionPointIn><connection refLocalId="1"/></connectionPointIn>
              <variable>vehicle</variable>
            </contact>
            <contact localId="4" negated="true">
              <position x="120" y="60"/>
              <connectionPointIn><connection refLocalId="3"/></connectionPointIn>
              <variable>closed</variable>
            </contact>
            <coil localId="5" storage="set">
              <position x="400" y="20"/>
              <connectionPointIn><connection refLocalId="2"/><connection refLocalId="4"/></connectionPointIn>
              <variable>open_gate</variable>
            </coil>
            <contact localId="6">
              <position x="40" y="120"/>
              <connectionPointIn><connection refLocalId="1"/></connectionPointIn>
              <variable>open</variable>
            </contact>
            <coil localId="7" storage="reset">
              <position x="400" y="120"/>
              <connectionPointIn><connection refLocalId="6"/></connectionPointIn>
              <variable>open_gate</variable>
            </coil>
            <contact localId="8">
              <position x="40" y="180"/>
              <connectionPointIn><connection refLocalId="1"/></connectionPointIn>
              <variable>open_gate</variable>
            </contact>
            <contact localId="9">
              <position x="40" y="220"/>
              <connectionPointIn><connection refLocalId="1"/></connectionPointIn>
              <variable>closed</variable>
            </contact>
            <contact localId="10">
              <position x="40" y="260"/>
              <connectionPointIn><connection refLocalId="1"/></connectionPointIn>
              <variable>remote</variable>
            </contact>
            <contact localId="11">
              <position x="40" y="300"/>
              <connectionPointIn><connection refLocalId="1"/></connectionPointIn>
              <variable>vehicle</variable>
            </contact>
            <coil localId="12" negated="true">
              <position x="400" y="180"/>
              <connectionPointIn>
                <connection refLocalId="8"/><connection refLocalId="9"/>
                <connection refLocalId="10"/><connection refLocalId="11"/>
              </connectionPointIn>
              <variable>close_gate</variable>
            </coil>
          </LD>
        </body>
      </pou>
    </pous>
  </types>
  <instances><configurations/></instances>
</project>
