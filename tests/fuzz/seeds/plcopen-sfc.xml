<?xml version="1.0"?>
<project xmlns="http://www.plcopen.org/xml/tc6_0201"><types><pous><pou name="main" pouType="program"><interface><inputVars><variable name="a" address=""><type><BOOL></BOOL>
</type>
</variable>
<variable name="b" address=""><type><BOOL></BOOL>
</type>
</variable>
</inputVars>
<outputVars><variable name="q" address=""><type><BOOL></BOOL>
</type>
</variable>
</outputVars>
<localVars><variable name="m" address=""><type><BOOL></BOOL>
</type>
</variable>
</localVars>
</interface>
<body><SFC><step localId="Idle" name="Idle" initialStep="true"><connectionPointIn></connectionPointIn>
</step>
<transition localId="1"><position x="0" y="0"></position>
<connectionPointIn><connection refLocalId="Idle" formalParameter=""></connection>
</connectionPointIn>
<condition><inline><ST>a</ST>
</inline>
</condition>
</transition>
<step localId="Run" name="Run"><connectionPointIn><connection refLocalId="1" formalParameter=""></connection>
</connectionPointIn>
</step>
<actionBlock localId="of-Run"><connectionPointIn><connection refLocalId="Run" formalParameter=""></connection>
</connectionPointIn>
<action qualifier="D" duration="T#1s"><reference name="q"></reference>
</action>
<action qualifier="P" duration=""><inline><ST>m := NOT m;</ST>
</inline>
</action>
</actionBlock>
<transition localId="2"><position x="0" y="0"></position>
<connectionPointIn><connection refLocalId="Run" formalParameter=""></connection>
</connectionPointIn>
<condition><inline><ST>b AND Run.T &gt;= T#2s</ST>
</inline>
</condition>
</transition>
<jumpStep localId="after-2" targetName="Idle"><connectionPointIn><connection refLocalId="2" formalParameter=""></connection>
</connectionPointIn>
</jumpStep>
</SFC>
</body>
</pou>
</pous>
</types>
</project>
