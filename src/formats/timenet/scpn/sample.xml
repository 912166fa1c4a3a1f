<?xml version="1.0" encoding="UTF-8"?>
<net id="0" netclass="SCPN" xmlns="http://timenet.tu-ilmenau.de/schema/SCPN">
  <place id="p1" tokentype="Order" capacity="5" queue="FIFO" initialMarking="2'new({kind=&quot;rush&quot;; size=2})"><graphics x="50" y="50"/><label text="open"/></place>
  <place id="p2" tokentype="int" capacity="0" queue="Random" initialMarking="0, 0"><graphics x="250" y="50"/><label text="staff"/></place>
  <timedTransition id="t1" timeFunction="EXP($gap)"><graphics x="50" y="150"/><label text="order"/></timedTransition>
  <timedTransition id="t2" serverType="InfiniteServer" timeFunction="Det(x.size / 2 + 0.5)" localGuard="x.size &gt; 0" globalGuard="#staff &gt; 0"><graphics x="150" y="50"/><label text="pack"/></timedTransition>
  <arc id="a1" fromNode="t1" toNode="p1"><inscription text="new({size=3; placed=NOW})"/></arc>
  <arc id="a2" fromNode="p1" toNode="t2"><inscription text="x"/></arc>
  <arc id="a3" fromNode="p2" toNode="t2"><inscription text="s"/></arc>
  <arc id="a4" fromNode="t2" toNode="p2"><inscription text="s"/></arc>
  <measure name="large" eval="TimeAverage" expression="#open(size &gt; 2)"/>
  <recordTokentype name="Order"><attribute name="kind" dataType="string"/><attribute name="size" dataType="int"/><attribute name="placed" dataType="DateTime"/></recordTokentype>
  <parameter name="gap" dataType="real" defaultValue="2.5"/>
</net>
