<?xml version="1.0"?>
<project xmlns="http://www.plcopen.org/xml/tc6_0201"><types><pous><pou name="latch" pouType="functionBlock"><interface><inputVars><variable name="a" address=""><type><BOOL></BOOL>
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
<localVars><variable name="t" address=""><type><derived name="TON"></derived>
</type>
</variable>
</localVars>
</interface>
<body><ST>IF a AND NOT b THEN q := TRUE; ELSIF b THEN q := FALSE; END_IF;
t(IN := q, PT := T#1s); q := q AND NOT t.Q;</ST>
</body>
</pou>
<pou name="main" pouType="program"><interface><inputVars><variable name="a" address=""><type><BOOL></BOOL>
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
<localVars><variable name="m" address=""><type><derived name="latch"></derived>
</type>
</variable>
</localVars>
</interface>
<body><FBD><inVariable localId="1"><expression>a</expression>
</inVariable>
<inVariable localId="2" negated="true"><expression>b</expression>
</inVariable>
<block localId="3" typeName="AND"><inputVariables><variable formalParameter="IN1"><connectionPointIn><connection refLocalId="1" formalParameter=""></connection>
</connectionPointIn>
</variable>
<variable formalParameter="IN2"><connectionPointIn><connection refLocalId="2" formalParameter=""></connection>
</connectionPointIn>
</variable>
</inputVariables>
<outputVariables><variable formalParameter="OUT"></variable>
</outputVariables>
</block>
<block localId="4" typeName="latch" instanceName="m"><inputVariables><variable formalParameter="a"><connectionPointIn><connection refLocalId="3" formalParameter="OUT"></connection>
</connectionPointIn>
</variable>
<variable formalParameter="b"><connectionPointIn><connection refLocalId="2" formalParameter=""></connection>
</connectionPointIn>
</variable>
</inputVariables>
<outputVariables><variable formalParameter="q"></variable>
</outputVariables>
</block>
<outVariable localId="5"><connectionPointIn><connection refLocalId="4" formalParameter="q"></connection>
</connectionPointIn>
<expression>q</expression>
</outVariable>
</FBD>
</body>
</pou>
</pous>
</types>
</project>
