/* The one list of the API's functions: slot in the stubs table, result, name and parameters.
 *
 * It has no include guard. Whoever includes it defines the two macros, to make what it needs of
 * each row: tcl.h a declaration, the library the stubs table, and the stub library a pointer. */

/* Interpreters. */
TCL_API(79, void, Tcl_CallWhenDeleted, Tcl_Interp *, Tcl_InterpDeleteProc *proc, ClientData)
TCL_API(86, int, Tcl_CreateAlias, Tcl_Interp *child_interp, const char *child_cmd,
        Tcl_Interp *target, const char *target_cmd, int argc, const char *const *argv)
TCL_API(87, int, Tcl_CreateAliasObj, Tcl_Interp *child_interp, const char *child_cmd,
        Tcl_Interp *target, const char *target_cmd, int objc, Tcl_Obj *const *objv)
TCL_API(94, Tcl_Interp *, Tcl_CreateInterp, void)
TCL_API(97, Tcl_Interp *, Tcl_CreateSlave, Tcl_Interp *, const char *name, int is_safe)
TCL_API(100, void, Tcl_DeleteAssocData, Tcl_Interp *, const char *name)
TCL_API(110, void, Tcl_DeleteInterp, Tcl_Interp *)
TCL_API(114, void, Tcl_DontCallWhenDeleted, Tcl_Interp *, Tcl_InterpDeleteProc *proc, ClientData)
TCL_API(148, int, Tcl_GetAlias, Tcl_Interp *, const char *child_cmd, Tcl_Interp **target_interp,
        const char **target_cmd, int *argc, const char ***argv)
TCL_API(149, int, Tcl_GetAliasObj, Tcl_Interp *, const char *child_cmd, Tcl_Interp **target_interp,
        const char **target_cmd, int *objc, Tcl_Obj ***objv)
TCL_API(150, ClientData, Tcl_GetAssocData, Tcl_Interp *, const char *name,
        Tcl_InterpDeleteProc **proc)
TCL_API(163, int, Tcl_GetInterpPath, Tcl_Interp *, Tcl_Interp *child_interp)
TCL_API(164, Tcl_Interp *, Tcl_GetMaster, Tcl_Interp *)
TCL_API(172, Tcl_Interp *, Tcl_GetSlave, Tcl_Interp *, const char *name)
TCL_API(180, int, Tcl_Init, Tcl_Interp *)
TCL_API(608, int, Tcl_InterpActive, Tcl_Interp *)
TCL_API(184, int, Tcl_InterpDeleted, Tcl_Interp *)
TCL_API(185, int, Tcl_IsSafe, Tcl_Interp *)
TCL_API(190, int, Tcl_MakeSafe, Tcl_Interp *)
TCL_API(223, void, Tcl_SetAssocData, Tcl_Interp *, const char *name, Tcl_InterpDeleteProc *proc,
        ClientData)

/* Evaluation. */
TCL_API(68, void, Tcl_AllowExceptions, Tcl_Interp *)
TCL_API(129, int, Tcl_Eval, Tcl_Interp *, const char *script)
TCL_API(291, int, Tcl_EvalEx, Tcl_Interp *, const char *script, int length, int flags)
TCL_API(130, int, Tcl_EvalFile, Tcl_Interp *, const char *file_name)
TCL_API(131, int, Tcl_EvalObj, Tcl_Interp *, Tcl_Obj *)
TCL_API(293, int, Tcl_EvalObjEx, Tcl_Interp *, Tcl_Obj *, int flags)
TCL_API(292, int, Tcl_EvalObjv, Tcl_Interp *, int objc, Tcl_Obj *const *objv, int flags)
TCL_API(467, int, Tcl_FSEvalFile, Tcl_Interp *, Tcl_Obj *file_name)
TCL_API(518, int, Tcl_FSEvalFileEx, Tcl_Interp *, Tcl_Obj *file_name, const char *encoding_name)
TCL_API(177, int, Tcl_GlobalEval, Tcl_Interp *, const char *command)
TCL_API(178, int, Tcl_GlobalEvalObj, Tcl_Interp *, Tcl_Obj *)
TCL_API(208, int, Tcl_RecordAndEval, Tcl_Interp *, const char *cmd, int flags)
TCL_API(209, int, Tcl_RecordAndEvalObj, Tcl_Interp *, Tcl_Obj *cmd, int flags)
TCL_API(437, Tcl_Obj *, Tcl_SubstObj, Tcl_Interp *, Tcl_Obj *, int flags)
TCL_API(260, int, Tcl_VarEval, Tcl_Interp *, ...)
TCL_API(276, int, Tcl_VarEvalVA, Tcl_Interp *, va_list)

/* Expressions. */
TCL_API(95, void, Tcl_CreateMathFunc, Tcl_Interp *, const char *name, int num_args, Tcl_ValueType *,
        Tcl_MathProc *, ClientData)
TCL_API(135, int, Tcl_ExprBoolean, Tcl_Interp *, const char *expr, int *value)
TCL_API(136, int, Tcl_ExprBooleanObj, Tcl_Interp *, Tcl_Obj *, int *value)
TCL_API(137, int, Tcl_ExprDouble, Tcl_Interp *, const char *expr, double *value)
TCL_API(138, int, Tcl_ExprDoubleObj, Tcl_Interp *, Tcl_Obj *, double *value)
TCL_API(139, int, Tcl_ExprLong, Tcl_Interp *, const char *expr, long *value)
TCL_API(140, int, Tcl_ExprLongObj, Tcl_Interp *, Tcl_Obj *, long *value)
TCL_API(141, int, Tcl_ExprObj, Tcl_Interp *, Tcl_Obj *, Tcl_Obj **result)
TCL_API(142, int, Tcl_ExprString, Tcl_Interp *, const char *expr)
TCL_API(435, int, Tcl_GetMathFuncInfo, Tcl_Interp *, const char *name, int *num_args,
        Tcl_ValueType **, Tcl_MathProc **, ClientData *)
TCL_API(436, Tcl_Obj *, Tcl_ListMathFuncs, Tcl_Interp *, const char *pattern)

/* Results and errors. */
TCL_API(66, void, Tcl_AddErrorInfo, Tcl_Interp *, const char *message)
TCL_API(67, void, Tcl_AddObjErrorInfo, Tcl_Interp *, const char *message, int length)
TCL_API(69, void, Tcl_AppendElement, Tcl_Interp *, const char *element)
TCL_API(574, void, Tcl_AppendObjToErrorInfo, Tcl_Interp *, Tcl_Obj *)
TCL_API(70, void, Tcl_AppendResult, Tcl_Interp *, ...)
TCL_API(267, void, Tcl_AppendResultVA, Tcl_Interp *, va_list)
TCL_API(537, void, Tcl_DiscardInterpState, Tcl_InterpState state)
TCL_API(290, void, Tcl_DiscardResult, Tcl_SavedResult *)
TCL_API(147, void, Tcl_FreeResult, Tcl_Interp *)
TCL_API(605, int, Tcl_GetErrorLine, Tcl_Interp *)
TCL_API(166, Tcl_Obj *, Tcl_GetObjResult, Tcl_Interp *)
TCL_API(539, Tcl_Obj *, Tcl_GetReturnOptions, Tcl_Interp *, int result)
TCL_API(174, const char *, Tcl_GetStringResult, Tcl_Interp *)
TCL_API(359, void, Tcl_LogCommandInfo, Tcl_Interp *, const char *script, const char *command,
        int length)
TCL_API(2, void, Tcl_Panic, const char *format, ...)
TCL_API(278, void, Tcl_PanicVA, const char *format, va_list)
TCL_API(204, const char *, Tcl_PosixError, Tcl_Interp *)
TCL_API(217, void, Tcl_ResetResult, Tcl_Interp *)
TCL_API(536, int, Tcl_RestoreInterpState, Tcl_Interp *, Tcl_InterpState state)
TCL_API(314, void, Tcl_RestoreResult, Tcl_Interp *, Tcl_SavedResult *)
TCL_API(535, Tcl_InterpState, Tcl_SaveInterpState, Tcl_Interp *, int status)
TCL_API(315, void, Tcl_SaveResult, Tcl_Interp *, Tcl_SavedResult *)
TCL_API(228, void, Tcl_SetErrorCode, Tcl_Interp *, ...)
TCL_API(275, void, Tcl_SetErrorCodeVA, Tcl_Interp *, va_list)
TCL_API(606, void, Tcl_SetErrorLine, Tcl_Interp *, int line_num)
TCL_API(234, void, Tcl_SetObjErrorCode, Tcl_Interp *, Tcl_Obj *error)
TCL_API(235, void, Tcl_SetObjResult, Tcl_Interp *, Tcl_Obj *result)
TCL_API(230, void, Tcl_SetPanicProc, Tcl_PanicProc *)
TCL_API(232, void, Tcl_SetResult, Tcl_Interp *, char *result, Tcl_FreeProc *)
TCL_API(538, int, Tcl_SetReturnOptions, Tcl_Interp *, Tcl_Obj *options)
TCL_API(607, void, Tcl_TransferResult, Tcl_Interp *source_interp, int code,
        Tcl_Interp *target_interp)

/* Commands. */
TCL_API(425, ClientData, Tcl_CommandTraceInfo, Tcl_Interp *, const char *name, int flags,
        Tcl_CommandTraceProc *, ClientData)
TCL_API(91, Tcl_Command, Tcl_CreateCommand, Tcl_Interp *, const char *name, Tcl_CmdProc *,
        ClientData, Tcl_CmdDeleteProc *)
TCL_API(96, Tcl_Command, Tcl_CreateObjCommand, Tcl_Interp *, const char *name, Tcl_ObjCmdProc *proc,
        ClientData, Tcl_CmdDeleteProc *)
TCL_API(483, Tcl_Trace, Tcl_CreateObjTrace, Tcl_Interp *, int level, int flags,
        Tcl_CmdObjTraceProc *, ClientData, Tcl_CmdObjTraceDeleteProc *)
TCL_API(99, Tcl_Trace, Tcl_CreateTrace, Tcl_Interp *, int level, Tcl_CmdTraceProc *, ClientData)
TCL_API(103, int, Tcl_DeleteCommand, Tcl_Interp *, const char *name)
TCL_API(104, int, Tcl_DeleteCommandFromToken, Tcl_Interp *, Tcl_Command)
TCL_API(113, void, Tcl_DeleteTrace, Tcl_Interp *, Tcl_Trace)
TCL_API(134, int, Tcl_ExposeCommand, Tcl_Interp *, const char *hidden_cmd_token, const char *name)
TCL_API(515, Tcl_Command, Tcl_FindCommand, Tcl_Interp *, const char *name, Tcl_Namespace *,
        int flags)
TCL_API(516, Tcl_Command, Tcl_GetCommandFromObj, Tcl_Interp *, Tcl_Obj *)
TCL_API(517, void, Tcl_GetCommandFullName, Tcl_Interp *, Tcl_Command, Tcl_Obj *)
TCL_API(159, int, Tcl_GetCommandInfo, Tcl_Interp *, const char *name, Tcl_CmdInfo *)
TCL_API(484, int, Tcl_GetCommandInfoFromToken, Tcl_Command, Tcl_CmdInfo *)
TCL_API(160, const char *, Tcl_GetCommandName, Tcl_Interp *, Tcl_Command)
TCL_API(36, int, Tcl_GetIndexFromObj, Tcl_Interp *, Tcl_Obj *, const char *const *table,
        const char *msg, int flags, int *index)
TCL_API(304, int, Tcl_GetIndexFromObjStruct, Tcl_Interp *, Tcl_Obj *, const void *table, int offset,
        const char *msg, int flags, int *index)
TCL_API(179, int, Tcl_HideCommand, Tcl_Interp *, const char *name, const char *hidden_cmd_token)
TCL_API(604, int, Tcl_ParseArgsObjv, Tcl_Interp *, const Tcl_ArgvInfo *, int *objc,
        Tcl_Obj *const *objv, Tcl_Obj ***rem_objv)
TCL_API(226, int, Tcl_SetCommandInfo, Tcl_Interp *, const char *name, const Tcl_CmdInfo *)
TCL_API(485, int, Tcl_SetCommandInfoFromToken, Tcl_Command, const Tcl_CmdInfo *)
TCL_API(426, int, Tcl_TraceCommand, Tcl_Interp *, const char *name, int flags,
        Tcl_CommandTraceProc *, ClientData)
TCL_API(427, void, Tcl_UntraceCommand, Tcl_Interp *, const char *name, int flags,
        Tcl_CommandTraceProc *, ClientData)
TCL_API(264, void, Tcl_WrongNumArgs, Tcl_Interp *, int objc, Tcl_Obj *const *objv,
        const char *message)

/* Variables. */
TCL_API(175, const char *, Tcl_GetVar, Tcl_Interp *, const char *name, int flags)
TCL_API(176, const char *, Tcl_GetVar2, Tcl_Interp *, const char *name, const char *key, int flags)
TCL_API(306, Tcl_Obj *, Tcl_GetVar2Ex, Tcl_Interp *, const char *name, const char *key, int flags)
TCL_API(187, int, Tcl_LinkVar, Tcl_Interp *, const char *name, char *addr, int type)
TCL_API(195, Tcl_Obj *, Tcl_ObjGetVar2, Tcl_Interp *, Tcl_Obj *name, Tcl_Obj *key, int flags)
TCL_API(196, Tcl_Obj *, Tcl_ObjSetVar2, Tcl_Interp *, Tcl_Obj *name, Tcl_Obj *key, Tcl_Obj *value,
        int flags)
TCL_API(237, const char *, Tcl_SetVar, Tcl_Interp *, const char *name, const char *value, int flags)
TCL_API(238, const char *, Tcl_SetVar2, Tcl_Interp *, const char *name, const char *key,
        const char *value, int flags)
TCL_API(317, Tcl_Obj *, Tcl_SetVar2Ex, Tcl_Interp *, const char *name, const char *key,
        Tcl_Obj *value, int flags)
TCL_API(247, int, Tcl_TraceVar, Tcl_Interp *, const char *name, int flags, Tcl_VarTraceProc *,
        ClientData)
TCL_API(248, int, Tcl_TraceVar2, Tcl_Interp *, const char *name, const char *key, int flags,
        Tcl_VarTraceProc *, ClientData)
TCL_API(251, void, Tcl_UnlinkVar, Tcl_Interp *, const char *name)
TCL_API(253, int, Tcl_UnsetVar, Tcl_Interp *, const char *name, int flags)
TCL_API(254, int, Tcl_UnsetVar2, Tcl_Interp *, const char *name, const char *key, int flags)
TCL_API(255, void, Tcl_UntraceVar, Tcl_Interp *, const char *name, int flags, Tcl_VarTraceProc *,
        ClientData)
TCL_API(256, void, Tcl_UntraceVar2, Tcl_Interp *, const char *name, const char *key, int flags,
        Tcl_VarTraceProc *, ClientData)
TCL_API(258, int, Tcl_UpVar, Tcl_Interp *, const char *frame_name, const char *name,
        const char *local_name, int flags)
TCL_API(259, int, Tcl_UpVar2, Tcl_Interp *, const char *frame_name, const char *name,
        const char *key, const char *local_name, int flags)
TCL_API(257, void, Tcl_UpdateLinkedVar, Tcl_Interp *, const char *name)
TCL_API(261, ClientData, Tcl_VarTraceInfo, Tcl_Interp *, const char *name, int flags,
        Tcl_VarTraceProc *, ClientData)
TCL_API(262, ClientData, Tcl_VarTraceInfo2, Tcl_Interp *, const char *name, const char *key,
        int flags, Tcl_VarTraceProc *, ClientData)

/* Namespaces. */
TCL_API(508, int, Tcl_AppendExportList, Tcl_Interp *, Tcl_Namespace *, Tcl_Obj *)
TCL_API(506, Tcl_Namespace *, Tcl_CreateNamespace, Tcl_Interp *, const char *name, ClientData,
        Tcl_NamespaceDeleteProc *)
TCL_API(507, void, Tcl_DeleteNamespace, Tcl_Namespace *)
TCL_API(509, int, Tcl_Export, Tcl_Interp *, Tcl_Namespace *, const char *pattern,
        int reset_list_first)
TCL_API(514, Tcl_Namespace *, Tcl_FindNamespace, Tcl_Interp *, const char *name, Tcl_Namespace *,
        int flags)
TCL_API(511, int, Tcl_ForgetImport, Tcl_Interp *, Tcl_Namespace *, const char *pattern)
TCL_API(512, Tcl_Namespace *, Tcl_GetCurrentNamespace, Tcl_Interp *)
TCL_API(513, Tcl_Namespace *, Tcl_GetGlobalNamespace, Tcl_Interp *)
TCL_API(567, Tcl_Obj *, Tcl_GetNamespaceUnknownHandler, Tcl_Interp *, Tcl_Namespace *)
TCL_API(510, int, Tcl_Import, Tcl_Interp *, Tcl_Namespace *, const char *pattern,
        int allow_overwrite)
TCL_API(568, int, Tcl_SetNamespaceUnknownHandler, Tcl_Interp *, Tcl_Namespace *, Tcl_Obj *handler)

/* Ensembles. */
TCL_API(541, Tcl_Command, Tcl_CreateEnsemble, Tcl_Interp *, const char *name, Tcl_Namespace *,
        int flags)
TCL_API(542, Tcl_Command, Tcl_FindEnsemble, Tcl_Interp *, Tcl_Obj *name, int flags)
TCL_API(550, int, Tcl_GetEnsembleFlags, Tcl_Interp *, Tcl_Command, int *flags)
TCL_API(548, int, Tcl_GetEnsembleMappingDict, Tcl_Interp *, Tcl_Command, Tcl_Obj **map_dict)
TCL_API(551, int, Tcl_GetEnsembleNamespace, Tcl_Interp *, Tcl_Command, Tcl_Namespace **)
TCL_API(603, int, Tcl_GetEnsembleParameterList, Tcl_Interp *, Tcl_Command, Tcl_Obj **param_list)
TCL_API(547, int, Tcl_GetEnsembleSubcommandList, Tcl_Interp *, Tcl_Command, Tcl_Obj **subcmd_list)
TCL_API(549, int, Tcl_GetEnsembleUnknownHandler, Tcl_Interp *, Tcl_Command, Tcl_Obj **unknown_list)
TCL_API(540, int, Tcl_IsEnsemble, Tcl_Command)
TCL_API(546, int, Tcl_SetEnsembleFlags, Tcl_Interp *, Tcl_Command, int flags)
TCL_API(544, int, Tcl_SetEnsembleMappingDict, Tcl_Interp *, Tcl_Command, Tcl_Obj *map_dict)
TCL_API(602, int, Tcl_SetEnsembleParameterList, Tcl_Interp *, Tcl_Command, Tcl_Obj *param_list)
TCL_API(543, int, Tcl_SetEnsembleSubcommandList, Tcl_Interp *, Tcl_Command, Tcl_Obj *subcmd_list)
TCL_API(545, int, Tcl_SetEnsembleUnknownHandler, Tcl_Interp *, Tcl_Command, Tcl_Obj *unknown_list)

/* Packages and libraries. */
TCL_API(444, int, Tcl_FSLoadFile, Tcl_Interp *, Tcl_Obj *path, const char *sym1, const char *sym2,
        Tcl_PackageInitProc **, Tcl_PackageInitProc **, Tcl_LoadHandle *, Tcl_FSUnloadFileProc **)
TCL_API(629, int, Tcl_FSUnloadFile, Tcl_Interp *, Tcl_LoadHandle)
TCL_API(628, void *, Tcl_FindSymbol, Tcl_Interp *, Tcl_LoadHandle, const char *symbol)
TCL_API(627, int, Tcl_LoadFile, Tcl_Interp *, Tcl_Obj *path, const char *const *symv, int flags,
        void *proc_ptrs, Tcl_LoadHandle *)
TCL_API(271, const char *, Tcl_PkgPresent, Tcl_Interp *, const char *name, const char *version,
        int exact)
TCL_API(272, const char *, Tcl_PkgPresentEx, Tcl_Interp *, const char *name, const char *version,
        int exact, void *data)
TCL_API(273, int, Tcl_PkgProvide, Tcl_Interp *, const char *name, const char *version)
TCL_API(0, int, Tcl_PkgProvideEx, Tcl_Interp *, const char *name, const char *version,
        const void *data)
TCL_API(274, const char *, Tcl_PkgRequire, Tcl_Interp *, const char *name, const char *version,
        int exact)
TCL_API(1, const char *, Tcl_PkgRequireEx, Tcl_Interp *, const char *name, const char *version,
        int exact, void *data)
TCL_API(573, int, Tcl_PkgRequireProc, Tcl_Interp *, const char *name, int objc,
        Tcl_Obj *const *objv, void *data)
TCL_API(505, void, Tcl_RegisterConfig, Tcl_Interp *, const char *pkg_name, const Tcl_Config *,
        const char *val_encoding)
TCL_API(244, void, Tcl_StaticPackage, Tcl_Interp *, const char *prefix, Tcl_PackageInitProc *,
        Tcl_PackageInitProc *)

/* Objects. */
TCL_API(30, void, TclFreeObj, Tcl_Obj *)
TCL_API(14, int, Tcl_AppendAllObjTypes, Tcl_Interp *, Tcl_Obj *)
TCL_API(18, int, Tcl_ConvertToType, Tcl_Interp *, Tcl_Obj *, const Tcl_ObjType *)
TCL_API(29, Tcl_Obj *, Tcl_DuplicateObj, Tcl_Obj *)
TCL_API(40, const Tcl_ObjType *, Tcl_GetObjType, const char *type_name)
TCL_API(55, Tcl_Obj *, Tcl_NewObj, void)
TCL_API(211, void, Tcl_RegisterObjType, const Tcl_ObjType *)

/* Numbers and booleans. */
TCL_API(31, int, Tcl_GetBoolean, Tcl_Interp *, const char *text, int *value)
TCL_API(32, int, Tcl_GetBooleanFromObj, Tcl_Interp *, Tcl_Obj *, int *value)
TCL_API(34, int, Tcl_GetDouble, Tcl_Interp *, const char *text, double *value)
TCL_API(35, int, Tcl_GetDoubleFromObj, Tcl_Interp *, Tcl_Obj *, double *value)
TCL_API(37, int, Tcl_GetInt, Tcl_Interp *, const char *text, int *value)
TCL_API(38, int, Tcl_GetIntFromObj, Tcl_Interp *, Tcl_Obj *, int *value)
TCL_API(39, int, Tcl_GetLongFromObj, Tcl_Interp *, Tcl_Obj *, long *value)
TCL_API(487, int, Tcl_GetWideIntFromObj, Tcl_Interp *, Tcl_Obj *, Tcl_WideInt *value)
TCL_API(49, Tcl_Obj *, Tcl_NewBooleanObj, int value)
TCL_API(51, Tcl_Obj *, Tcl_NewDoubleObj, double value)
TCL_API(52, Tcl_Obj *, Tcl_NewIntObj, int value)
TCL_API(54, Tcl_Obj *, Tcl_NewLongObj, long value)
TCL_API(488, Tcl_Obj *, Tcl_NewWideIntObj, Tcl_WideInt wide_value)
TCL_API(202, void, Tcl_PrintDouble, Tcl_Interp *, double value, char *out)
TCL_API(57, void, Tcl_SetBooleanObj, Tcl_Obj *, int value)
TCL_API(60, void, Tcl_SetDoubleObj, Tcl_Obj *, double value)
TCL_API(61, void, Tcl_SetIntObj, Tcl_Obj *, int value)
TCL_API(63, void, Tcl_SetLongObj, Tcl_Obj *, long value)
TCL_API(489, void, Tcl_SetWideIntObj, Tcl_Obj *, Tcl_WideInt wide_value)

/* Strings and byte arrays. */
TCL_API(577, int, Tcl_AppendFormatToObj, Tcl_Interp *, Tcl_Obj *, const char *format, int objc,
        Tcl_Obj *const *objv)
TCL_API(575, void, Tcl_AppendLimitedToObj, Tcl_Obj *, const char *bytes, int length, int limit,
        const char *ellipsis)
TCL_API(286, void, Tcl_AppendObjToObj, Tcl_Obj *, Tcl_Obj *append)
TCL_API(579, void, Tcl_AppendPrintfToObj, Tcl_Obj *, const char *format, ...)
TCL_API(15, void, Tcl_AppendStringsToObj, Tcl_Obj *, ...)
TCL_API(268, void, Tcl_AppendStringsToObjVA, Tcl_Obj *, va_list)
TCL_API(16, void, Tcl_AppendToObj, Tcl_Obj *, const char *bytes, int length)
TCL_API(384, void, Tcl_AppendUnicodeToObj, Tcl_Obj *, const Tcl_UniChar *, int length)
TCL_API(432, int, Tcl_AttemptSetObjLength, Tcl_Obj *, int length)
TCL_API(576, Tcl_Obj *, Tcl_Format, Tcl_Interp *, const char *format, int objc,
        Tcl_Obj *const *objv)
TCL_API(33, unsigned char *, Tcl_GetByteArrayFromObj, Tcl_Obj *, int *length)
TCL_API(380, int, Tcl_GetCharLength, Tcl_Obj *)
TCL_API(383, Tcl_Obj *, Tcl_GetRange, Tcl_Obj *, int first, int last)
TCL_API(340, char *, Tcl_GetString, Tcl_Obj *)
TCL_API(41, char *, Tcl_GetStringFromObj, Tcl_Obj *, int *length)
TCL_API(381, Tcl_UniChar, Tcl_GetUniChar, Tcl_Obj *, int index)
TCL_API(382, Tcl_UniChar *, Tcl_GetUnicode, Tcl_Obj *)
TCL_API(434, Tcl_UniChar *, Tcl_GetUnicodeFromObj, Tcl_Obj *, int *length)
TCL_API(42, void, Tcl_InvalidateStringRep, Tcl_Obj *)
TCL_API(50, Tcl_Obj *, Tcl_NewByteArrayObj, const unsigned char *bytes, int length)
TCL_API(56, Tcl_Obj *, Tcl_NewStringObj, const char *bytes, int length)
TCL_API(378, Tcl_Obj *, Tcl_NewUnicodeObj, const Tcl_UniChar *, int num_chars)
TCL_API(578, Tcl_Obj *, Tcl_ObjPrintf, const char *format, ...)
TCL_API(58, unsigned char *, Tcl_SetByteArrayLength, Tcl_Obj *, int length)
TCL_API(59, void, Tcl_SetByteArrayObj, Tcl_Obj *, const unsigned char *bytes, int length)
TCL_API(64, void, Tcl_SetObjLength, Tcl_Obj *, int length)
TCL_API(65, void, Tcl_SetStringObj, Tcl_Obj *, const char *bytes, int length)
TCL_API(379, void, Tcl_SetUnicodeObj, Tcl_Obj *, const Tcl_UniChar *, int num_chars)

/* Lists. */
TCL_API(83, char *, Tcl_Concat, int argc, const char *const *argv)
TCL_API(17, Tcl_Obj *, Tcl_ConcatObj, int objc, Tcl_Obj *const *objv)
TCL_API(85, int, Tcl_ConvertCountedElement, const char *text, int length, char *out, int flags)
TCL_API(84, int, Tcl_ConvertElement, const char *text, char *out, int flags)
TCL_API(44, int, Tcl_ListObjAppendElement, Tcl_Interp *, Tcl_Obj *list, Tcl_Obj *)
TCL_API(43, int, Tcl_ListObjAppendList, Tcl_Interp *, Tcl_Obj *list, Tcl_Obj *elem_list)
TCL_API(45, int, Tcl_ListObjGetElements, Tcl_Interp *, Tcl_Obj *list, int *objc, Tcl_Obj ***objv)
TCL_API(46, int, Tcl_ListObjIndex, Tcl_Interp *, Tcl_Obj *list, int index, Tcl_Obj **value)
TCL_API(47, int, Tcl_ListObjLength, Tcl_Interp *, Tcl_Obj *list, int *length)
TCL_API(48, int, Tcl_ListObjReplace, Tcl_Interp *, Tcl_Obj *list, int first, int count, int objc,
        Tcl_Obj *const *objv)
TCL_API(192, char *, Tcl_Merge, int argc, const char *const *argv)
TCL_API(53, Tcl_Obj *, Tcl_NewListObj, int objc, Tcl_Obj *const *objv)
TCL_API(219, int, Tcl_ScanCountedElement, const char *text, int length, int *flag)
TCL_API(218, int, Tcl_ScanElement, const char *text, int *flag)
TCL_API(62, void, Tcl_SetListObj, Tcl_Obj *, int objc, Tcl_Obj *const *objv)
TCL_API(242, int, Tcl_SplitList, Tcl_Interp *, const char *list_str, int *argc, const char ***argv)

/* Dictionaries. */
TCL_API(500, void, Tcl_DictObjDone, Tcl_DictSearch *)
TCL_API(498, int, Tcl_DictObjFirst, Tcl_Interp *, Tcl_Obj *dict, Tcl_DictSearch *, Tcl_Obj **key,
        Tcl_Obj **value, int *done)
TCL_API(495, int, Tcl_DictObjGet, Tcl_Interp *, Tcl_Obj *dict, Tcl_Obj *key, Tcl_Obj **value)
TCL_API(499, void, Tcl_DictObjNext, Tcl_DictSearch *, Tcl_Obj **key, Tcl_Obj **value, int *done)
TCL_API(494, int, Tcl_DictObjPut, Tcl_Interp *, Tcl_Obj *dict, Tcl_Obj *key, Tcl_Obj *value)
TCL_API(501, int, Tcl_DictObjPutKeyList, Tcl_Interp *, Tcl_Obj *dict, int keyc,
        Tcl_Obj *const *keyv, Tcl_Obj *value)
TCL_API(496, int, Tcl_DictObjRemove, Tcl_Interp *, Tcl_Obj *dict, Tcl_Obj *key)
TCL_API(502, int, Tcl_DictObjRemoveKeyList, Tcl_Interp *, Tcl_Obj *dict, int keyc,
        Tcl_Obj *const *keyv)
TCL_API(497, int, Tcl_DictObjSize, Tcl_Interp *, Tcl_Obj *dict, int *size)
TCL_API(503, Tcl_Obj *, Tcl_NewDictObj, void)

/* Characters. */
TCL_API(77, char, Tcl_Backslash, const char *text, int *read)
TCL_API(312, int, Tcl_NumUtfChars, const char *text, int length)
TCL_API(371, int, Tcl_StringCaseMatch, const char *text, const char *pattern, int nocase)
TCL_API(245, int, Tcl_StringMatch, const char *text, const char *pattern)
TCL_API(320, Tcl_UniChar, Tcl_UniCharAtIndex, const char *text, int index)
TCL_API(420, int, Tcl_UniCharCaseMatch, const Tcl_UniChar *, const Tcl_UniChar *, int nocase)
TCL_API(345, int, Tcl_UniCharIsAlnum, int ch)
TCL_API(346, int, Tcl_UniCharIsAlpha, int ch)
TCL_API(372, int, Tcl_UniCharIsControl, int ch)
TCL_API(347, int, Tcl_UniCharIsDigit, int ch)
TCL_API(373, int, Tcl_UniCharIsGraph, int ch)
TCL_API(348, int, Tcl_UniCharIsLower, int ch)
TCL_API(374, int, Tcl_UniCharIsPrint, int ch)
TCL_API(375, int, Tcl_UniCharIsPunct, int ch)
TCL_API(349, int, Tcl_UniCharIsSpace, int ch)
TCL_API(350, int, Tcl_UniCharIsUpper, int ch)
TCL_API(351, int, Tcl_UniCharIsWordChar, int ch)
TCL_API(352, int, Tcl_UniCharLen, const Tcl_UniChar *)
TCL_API(419, int, Tcl_UniCharNcasecmp, const Tcl_UniChar *, const Tcl_UniChar *,
        unsigned long num_chars)
TCL_API(353, int, Tcl_UniCharNcmp, const Tcl_UniChar *, const Tcl_UniChar *,
        unsigned long num_chars)
TCL_API(321, Tcl_UniChar, Tcl_UniCharToLower, int ch)
TCL_API(322, Tcl_UniChar, Tcl_UniCharToTitle, int ch)
TCL_API(323, Tcl_UniChar, Tcl_UniCharToUpper, int ch)
TCL_API(324, int, Tcl_UniCharToUtf, int ch, char *buf)
TCL_API(354, char *, Tcl_UniCharToUtfDString, const Tcl_UniChar *, int uni_length, Tcl_DString *)
TCL_API(325, const char *, Tcl_UtfAtIndex, const char *text, int index)
TCL_API(327, int, Tcl_UtfBackslash, const char *text, int *read, char *out)
TCL_API(326, int, Tcl_UtfCharComplete, const char *text, int length)
TCL_API(328, const char *, Tcl_UtfFindFirst, const char *text, int ch)
TCL_API(329, const char *, Tcl_UtfFindLast, const char *text, int ch)
TCL_API(370, int, Tcl_UtfNcasecmp, const char *s1, const char *s2, unsigned long n)
TCL_API(369, int, Tcl_UtfNcmp, const char *s1, const char *s2, unsigned long n)
TCL_API(330, const char *, Tcl_UtfNext, const char *text)
TCL_API(331, const char *, Tcl_UtfPrev, const char *text, const char *start)
TCL_API(334, int, Tcl_UtfToLower, char *text)
TCL_API(335, int, Tcl_UtfToTitle, char *text)
TCL_API(336, int, Tcl_UtfToUniChar, const char *text, Tcl_UniChar *)
TCL_API(355, Tcl_UniChar *, Tcl_UtfToUniCharDString, const char *text, int length, Tcl_DString *)
TCL_API(337, int, Tcl_UtfToUpper, char *text)

/* Encodings. */
TCL_API(287, Tcl_Encoding, Tcl_CreateEncoding, const Tcl_EncodingType *)
TCL_API(295, int, Tcl_ExternalToUtf, Tcl_Interp *, Tcl_Encoding, const char *text, int src_len,
        int flags, Tcl_EncodingState *, char *out, int dst_len, int *src_read, int *dst_wrote,
        int *dst_chars)
TCL_API(296, char *, Tcl_ExternalToUtfDString, Tcl_Encoding, const char *text, int src_len,
        Tcl_DString *)
TCL_API(299, void, Tcl_FreeEncoding, Tcl_Encoding)
TCL_API(301, Tcl_Encoding, Tcl_GetEncoding, Tcl_Interp *, const char *name)
TCL_API(569, int, Tcl_GetEncodingFromObj, Tcl_Interp *, Tcl_Obj *, Tcl_Encoding *)
TCL_API(302, const char *, Tcl_GetEncodingName, Tcl_Encoding)
TCL_API(572, const char *, Tcl_GetEncodingNameFromEnvironment, Tcl_DString *)
TCL_API(303, void, Tcl_GetEncodingNames, Tcl_Interp *)
TCL_API(570, Tcl_Obj *, Tcl_GetEncodingSearchPath, void)
TCL_API(571, int, Tcl_SetEncodingSearchPath, Tcl_Obj *search_path)
TCL_API(316, int, Tcl_SetSystemEncoding, Tcl_Interp *, const char *name)
TCL_API(332, int, Tcl_UtfToExternal, Tcl_Interp *, Tcl_Encoding, const char *text, int src_len,
        int flags, Tcl_EncodingState *, char *out, int dst_len, int *src_read, int *dst_wrote,
        int *dst_chars)
TCL_API(333, char *, Tcl_UtfToExternalDString, Tcl_Encoding, const char *text, int src_len,
        Tcl_DString *)

/* Regular expressions. */
TCL_API(356, Tcl_RegExp, Tcl_GetRegExpFromObj, Tcl_Interp *, Tcl_Obj *pat, int flags)
TCL_API(212, Tcl_RegExp, Tcl_RegExpCompile, Tcl_Interp *, const char *pattern)
TCL_API(213, int, Tcl_RegExpExec, Tcl_Interp *, Tcl_RegExp, const char *text, const char *start)
TCL_API(376, int, Tcl_RegExpExecObj, Tcl_Interp *, Tcl_RegExp, Tcl_Obj *text, int offset,
        int nmatches, int flags)
TCL_API(377, void, Tcl_RegExpGetInfo, Tcl_RegExp, Tcl_RegExpInfo *)
TCL_API(214, int, Tcl_RegExpMatch, Tcl_Interp *, const char *text, const char *pattern)
TCL_API(385, int, Tcl_RegExpMatchObj, Tcl_Interp *, Tcl_Obj *text, Tcl_Obj *pattern)
TCL_API(215, void, Tcl_RegExpRange, Tcl_RegExp, int index, const char **start, const char **end)

/* Parsing. */
TCL_API(82, int, Tcl_CommandComplete, const char *cmd)
TCL_API(357, Tcl_Obj *, Tcl_EvalTokens, Tcl_Interp *, Tcl_Token *, int count)
TCL_API(481, int, Tcl_EvalTokensStandard, Tcl_Interp *, Tcl_Token *, int count)
TCL_API(358, void, Tcl_FreeParse, Tcl_Parse *)
TCL_API(360, int, Tcl_ParseBraces, Tcl_Interp *, const char *start, int length, Tcl_Parse *,
        int append, const char **term)
TCL_API(361, int, Tcl_ParseCommand, Tcl_Interp *, const char *start, int length, int nested,
        Tcl_Parse *)
TCL_API(363, int, Tcl_ParseQuotedString, Tcl_Interp *, const char *start, int length, Tcl_Parse *,
        int append, const char **term)
TCL_API(270, const char *, Tcl_ParseVar, Tcl_Interp *, const char *start, const char **term)
TCL_API(364, int, Tcl_ParseVarName, Tcl_Interp *, const char *start, int length, Tcl_Parse *,
        int append)

/* Memory. */
TCL_API(3, char *, Tcl_Alloc, unsigned int size)
TCL_API(428, char *, Tcl_AttemptAlloc, unsigned int size)
TCL_API(430, char *, Tcl_AttemptRealloc, char *block, unsigned int size)
TCL_API(132, void, Tcl_EventuallyFree, ClientData, Tcl_FreeProc *)
TCL_API(4, void, Tcl_Free, char *block)
TCL_API(201, void, Tcl_Preserve, ClientData)
TCL_API(5, char *, Tcl_Realloc, char *block, unsigned int size)
TCL_API(216, void, Tcl_Release, ClientData)

/* Dynamic strings. */
TCL_API(117, char *, Tcl_DStringAppend, Tcl_DString *, const char *bytes, int length)
TCL_API(118, char *, Tcl_DStringAppendElement, Tcl_DString *, const char *element)
TCL_API(119, void, Tcl_DStringEndSublist, Tcl_DString *)
TCL_API(120, void, Tcl_DStringFree, Tcl_DString *)
TCL_API(121, void, Tcl_DStringGetResult, Tcl_Interp *, Tcl_DString *)
TCL_API(122, void, Tcl_DStringInit, Tcl_DString *)
TCL_API(123, void, Tcl_DStringResult, Tcl_Interp *, Tcl_DString *)
TCL_API(124, void, Tcl_DStringSetLength, Tcl_DString *, int length)
TCL_API(125, void, Tcl_DStringStartSublist, Tcl_DString *)

/* Hash tables. */
TCL_API(422, Tcl_HashEntry *, Tcl_CreateHashEntry, Tcl_HashTable *, const void *key, int *is_new)
TCL_API(108, void, Tcl_DeleteHashEntry, Tcl_HashEntry *)
TCL_API(109, void, Tcl_DeleteHashTable, Tcl_HashTable *)
TCL_API(421, Tcl_HashEntry *, Tcl_FindHashEntry, Tcl_HashTable *, const void *key)
TCL_API(145, Tcl_HashEntry *, Tcl_FirstHashEntry, Tcl_HashTable *, Tcl_HashSearch *)
TCL_API(269, char *, Tcl_HashStats, Tcl_HashTable *)
TCL_API(423, void, Tcl_InitCustomHashTable, Tcl_HashTable *, int key_type, const Tcl_HashKeyType *)
TCL_API(181, void, Tcl_InitHashTable, Tcl_HashTable *, int key_type)
TCL_API(424, void, Tcl_InitObjHashTable, Tcl_HashTable *)
TCL_API(193, Tcl_HashEntry *, Tcl_NextHashEntry, Tcl_HashSearch *)

/* Channels. */
TCL_API(397, int, Tcl_ChannelBuffered, Tcl_Channel)
TCL_API(417, void, Tcl_ClearChannelHandlers, Tcl_Channel)
TCL_API(81, int, Tcl_Close, Tcl_Interp *, Tcl_Channel)
TCL_API(624, int, Tcl_CloseEx, Tcl_Interp *, Tcl_Channel, int flags)
TCL_API(89, void, Tcl_CreateChannelHandler, Tcl_Channel, int mask, Tcl_ChannelProc *, ClientData)
TCL_API(90, void, Tcl_CreateCloseHandler, Tcl_Channel, Tcl_CloseProc *, ClientData)
TCL_API(582, int, Tcl_CreatePipe, Tcl_Interp *, Tcl_Channel *, Tcl_Channel *, int flags)
TCL_API(415, void, Tcl_CutChannel, Tcl_Channel)
TCL_API(101, void, Tcl_DeleteChannelHandler, Tcl_Channel, Tcl_ChannelProc *, ClientData)
TCL_API(102, void, Tcl_DeleteCloseHandler, Tcl_Channel, Tcl_CloseProc *, ClientData)
TCL_API(438, int, Tcl_DetachChannel, Tcl_Interp *, Tcl_Channel)
TCL_API(126, int, Tcl_Eof, Tcl_Channel)
TCL_API(456, Tcl_Channel, Tcl_FSOpenFileChannel, Tcl_Interp *, Tcl_Obj *path,
        const char *mode_string, int permissions)
TCL_API(146, int, Tcl_Flush, Tcl_Channel)
TCL_API(151, Tcl_Channel, Tcl_GetChannel, Tcl_Interp *, const char *chan_name, int *mode)
TCL_API(152, int, Tcl_GetChannelBufferSize, Tcl_Channel)
TCL_API(153, int, Tcl_GetChannelHandle, Tcl_Channel, int direction, ClientData *)
TCL_API(155, int, Tcl_GetChannelMode, Tcl_Channel)
TCL_API(156, const char *, Tcl_GetChannelName, Tcl_Channel)
TCL_API(388, int, Tcl_GetChannelNames, Tcl_Interp *)
TCL_API(389, int, Tcl_GetChannelNamesEx, Tcl_Interp *, const char *pattern)
TCL_API(157, int, Tcl_GetChannelOption, Tcl_Interp *, Tcl_Channel, const char *option_name,
        Tcl_DString *)
TCL_API(433, Tcl_ThreadId, Tcl_GetChannelThread, Tcl_Channel)
TCL_API(173, Tcl_Channel, Tcl_GetStdChannel, int type)
TCL_API(169, int, Tcl_Gets, Tcl_Channel, Tcl_DString *)
TCL_API(170, int, Tcl_GetsObj, Tcl_Channel, Tcl_Obj *)
TCL_API(182, int, Tcl_InputBlocked, Tcl_Channel)
TCL_API(183, int, Tcl_InputBuffered, Tcl_Channel)
TCL_API(418, int, Tcl_IsChannelExisting, const char *channel_name)
TCL_API(414, int, Tcl_IsChannelRegistered, Tcl_Interp *, Tcl_Channel)
TCL_API(413, int, Tcl_IsChannelShared, Tcl_Channel)
TCL_API(439, int, Tcl_IsStandardChannel, Tcl_Channel)
TCL_API(189, Tcl_Channel, Tcl_MakeFileChannel, ClientData, int mode)
TCL_API(191, Tcl_Channel, Tcl_MakeTcpClientChannel, ClientData)
TCL_API(197, Tcl_Channel, Tcl_OpenCommandChannel, Tcl_Interp *, int argc, const char **argv,
        int flags)
TCL_API(198, Tcl_Channel, Tcl_OpenFileChannel, Tcl_Interp *, const char *file_name,
        const char *mode_string, int permissions)
TCL_API(199, Tcl_Channel, Tcl_OpenTcpClient, Tcl_Interp *, int port, const char *address,
        const char *myaddr, int myport, int flags)
TCL_API(200, Tcl_Channel, Tcl_OpenTcpServer, Tcl_Interp *, int port, const char *host,
        Tcl_TcpAcceptProc *, ClientData)
TCL_API(479, int, Tcl_OutputBuffered, Tcl_Channel)
TCL_API(206, int, Tcl_Read, Tcl_Channel, char *buf, int to_read)
TCL_API(313, int, Tcl_ReadChars, Tcl_Channel, Tcl_Obj *, int chars_to_read, int append_flag)
TCL_API(210, void, Tcl_RegisterChannel, Tcl_Interp *, Tcl_Channel)
TCL_API(491, Tcl_WideInt, Tcl_Seek, Tcl_Channel, Tcl_WideInt offset, int mode)
TCL_API(220, int, Tcl_SeekOld, Tcl_Channel, int offset, int mode)
TCL_API(224, void, Tcl_SetChannelBufferSize, Tcl_Channel, int sz)
TCL_API(225, int, Tcl_SetChannelOption, Tcl_Interp *, Tcl_Channel, const char *option_name,
        const char *value)
TCL_API(236, void, Tcl_SetStdChannel, Tcl_Channel, int type)
TCL_API(416, void, Tcl_SpliceChannel, Tcl_Channel)
TCL_API(492, Tcl_WideInt, Tcl_Tell, Tcl_Channel)
TCL_API(246, int, Tcl_TellOld, Tcl_Channel)
TCL_API(560, int, Tcl_TruncateChannel, Tcl_Channel, Tcl_WideInt length)
TCL_API(250, int, Tcl_Ungets, Tcl_Channel, const char *text, int len, int at_head)
TCL_API(252, int, Tcl_UnregisterChannel, Tcl_Interp *, Tcl_Channel)
TCL_API(263, int, Tcl_Write, Tcl_Channel, const char *s, int slen)
TCL_API(338, int, Tcl_WriteChars, Tcl_Channel, const char *text, int src_len)
TCL_API(339, int, Tcl_WriteObj, Tcl_Channel, Tcl_Obj *)

/* Channel drivers. */
TCL_API(78, int, Tcl_BadChannelOption, Tcl_Interp *, const char *option_name,
        const char *option_list)
TCL_API(400, Tcl_DriverBlockModeProc *, Tcl_ChannelBlockModeProc, const Tcl_ChannelType *)
TCL_API(402, Tcl_DriverClose2Proc *, Tcl_ChannelClose2Proc, const Tcl_ChannelType *)
TCL_API(401, Tcl_DriverCloseProc *, Tcl_ChannelCloseProc, const Tcl_ChannelType *)
TCL_API(410, Tcl_DriverFlushProc *, Tcl_ChannelFlushProc, const Tcl_ChannelType *)
TCL_API(409, Tcl_DriverGetHandleProc *, Tcl_ChannelGetHandleProc, const Tcl_ChannelType *)
TCL_API(407, Tcl_DriverGetOptionProc *, Tcl_ChannelGetOptionProc, const Tcl_ChannelType *)
TCL_API(411, Tcl_DriverHandlerProc *, Tcl_ChannelHandlerProc, const Tcl_ChannelType *)
TCL_API(403, Tcl_DriverInputProc *, Tcl_ChannelInputProc, const Tcl_ChannelType *)
TCL_API(398, const char *, Tcl_ChannelName, const Tcl_ChannelType *)
TCL_API(404, Tcl_DriverOutputProc *, Tcl_ChannelOutputProc, const Tcl_ChannelType *)
TCL_API(405, Tcl_DriverSeekProc *, Tcl_ChannelSeekProc, const Tcl_ChannelType *)
TCL_API(406, Tcl_DriverSetOptionProc *, Tcl_ChannelSetOptionProc, const Tcl_ChannelType *)
TCL_API(554, Tcl_DriverThreadActionProc *, Tcl_ChannelThreadActionProc, const Tcl_ChannelType *)
TCL_API(561, Tcl_DriverTruncateProc *, Tcl_ChannelTruncateProc, const Tcl_ChannelType *)
TCL_API(399, Tcl_ChannelTypeVersion, Tcl_ChannelVersion, const Tcl_ChannelType *)
TCL_API(408, Tcl_DriverWatchProc *, Tcl_ChannelWatchProc, const Tcl_ChannelType *)
TCL_API(493, Tcl_DriverWideSeekProc *, Tcl_ChannelWideSeekProc, const Tcl_ChannelType *)
TCL_API(88, Tcl_Channel, Tcl_CreateChannel, const Tcl_ChannelType *, const char *chan_name,
        ClientData, int mask)
TCL_API(565, void, Tcl_GetChannelError, Tcl_Channel, Tcl_Obj **msg)
TCL_API(563, void, Tcl_GetChannelErrorInterp, Tcl_Interp *, Tcl_Obj **msg)
TCL_API(154, ClientData, Tcl_GetChannelInstanceData, Tcl_Channel)
TCL_API(158, const Tcl_ChannelType *, Tcl_GetChannelType, Tcl_Channel)
TCL_API(283, Tcl_Channel, Tcl_GetStackedChannel, Tcl_Channel)
TCL_API(396, Tcl_Channel, Tcl_GetTopChannel, Tcl_Channel)
TCL_API(194, void, Tcl_NotifyChannel, Tcl_Channel, int mask)
TCL_API(394, int, Tcl_ReadRaw, Tcl_Channel, char *out, int bytes_to_read)
TCL_API(564, void, Tcl_SetChannelError, Tcl_Channel, Tcl_Obj *msg)
TCL_API(562, void, Tcl_SetChannelErrorInterp, Tcl_Interp *, Tcl_Obj *msg)
TCL_API(281, Tcl_Channel, Tcl_StackChannel, Tcl_Interp *, const Tcl_ChannelType *, ClientData,
        int mask, Tcl_Channel)
TCL_API(282, int, Tcl_UnstackChannel, Tcl_Interp *, Tcl_Channel)
TCL_API(395, int, Tcl_WriteRaw, Tcl_Channel, const char *text, int src_len)

/* Files. */
TCL_API(367, int, Tcl_Access, const char *path, int mode)
TCL_API(490, Tcl_StatBuf *, Tcl_AllocStatBuf, void)
TCL_API(366, int, Tcl_Chdir, const char *dir_name)
TCL_API(455, int, Tcl_FSAccess, Tcl_Obj *path, int mode)
TCL_API(458, int, Tcl_FSChdir, Tcl_Obj *path)
TCL_API(459, int, Tcl_FSConvertToPathType, Tcl_Interp *, Tcl_Obj *path)
TCL_API(441, int, Tcl_FSCopyDirectory, Tcl_Obj *src_path, Tcl_Obj *dest_path, Tcl_Obj **error)
TCL_API(440, int, Tcl_FSCopyFile, Tcl_Obj *src_path, Tcl_Obj *dest_path)
TCL_API(442, int, Tcl_FSCreateDirectory, Tcl_Obj *path)
TCL_API(443, int, Tcl_FSDeleteFile, Tcl_Obj *path)
TCL_API(462, int, Tcl_FSEqualPaths, Tcl_Obj *first, Tcl_Obj *second)
TCL_API(470, Tcl_Obj *, Tcl_FSFileSystemInfo, Tcl_Obj *path)
TCL_API(457, Tcl_Obj *, Tcl_FSGetCwd, Tcl_Interp *)
TCL_API(469, const void *, Tcl_FSGetNativePath, Tcl_Obj *path)
TCL_API(463, Tcl_Obj *, Tcl_FSGetNormalizedPath, Tcl_Interp *, Tcl_Obj *path)
TCL_API(478, Tcl_PathType, Tcl_FSGetPathType, Tcl_Obj *path)
TCL_API(466, Tcl_Obj *, Tcl_FSGetTranslatedPath, Tcl_Interp *, Tcl_Obj *path)
TCL_API(476, const char *, Tcl_FSGetTranslatedStringPath, Tcl_Interp *, Tcl_Obj *path)
TCL_API(460, Tcl_Obj *, Tcl_FSJoinPath, Tcl_Obj *list, int elements)
TCL_API(464, Tcl_Obj *, Tcl_FSJoinToPath, Tcl_Obj *path, int objc, Tcl_Obj *const *objv)
TCL_API(446, Tcl_Obj *, Tcl_FSLink, Tcl_Obj *path, Tcl_Obj *to, int link_action)
TCL_API(472, Tcl_Obj *, Tcl_FSListVolumes, void)
TCL_API(449, int, Tcl_FSLstat, Tcl_Obj *path, Tcl_StatBuf *)
TCL_API(445, int, Tcl_FSMatchInDirectory, Tcl_Interp *, Tcl_Obj *result, Tcl_Obj *path,
        const char *pattern, Tcl_GlobTypeData *)
TCL_API(471, Tcl_Obj *, Tcl_FSPathSeparator, Tcl_Obj *path)
TCL_API(447, int, Tcl_FSRemoveDirectory, Tcl_Obj *path, int recursive, Tcl_Obj **error)
TCL_API(448, int, Tcl_FSRenameFile, Tcl_Obj *src_path, Tcl_Obj *dest_path)
TCL_API(461, Tcl_Obj *, Tcl_FSSplitPath, Tcl_Obj *path, int *len)
TCL_API(454, int, Tcl_FSStat, Tcl_Obj *path, Tcl_StatBuf *)
TCL_API(450, int, Tcl_FSUtime, Tcl_Obj *path, struct utimbuf *)
TCL_API(596, Tcl_WideInt, Tcl_GetAccessTimeFromStat, const Tcl_StatBuf *)
TCL_API(601, unsigned, Tcl_GetBlockSizeFromStat, const Tcl_StatBuf *)
TCL_API(600, Tcl_WideUInt, Tcl_GetBlocksFromStat, const Tcl_StatBuf *)
TCL_API(598, Tcl_WideInt, Tcl_GetChangeTimeFromStat, const Tcl_StatBuf *)
TCL_API(365, char *, Tcl_GetCwd, Tcl_Interp *, Tcl_DString *)
TCL_API(595, int, Tcl_GetDeviceTypeFromStat, const Tcl_StatBuf *)
TCL_API(589, unsigned, Tcl_GetFSDeviceFromStat, const Tcl_StatBuf *)
TCL_API(590, unsigned, Tcl_GetFSInodeFromStat, const Tcl_StatBuf *)
TCL_API(594, int, Tcl_GetGroupIdFromStat, const Tcl_StatBuf *)
TCL_API(592, int, Tcl_GetLinkCountFromStat, const Tcl_StatBuf *)
TCL_API(591, unsigned, Tcl_GetModeFromStat, const Tcl_StatBuf *)
TCL_API(597, Tcl_WideInt, Tcl_GetModificationTimeFromStat, const Tcl_StatBuf *)
TCL_API(168, Tcl_PathType, Tcl_GetPathType, const char *path)
TCL_API(599, Tcl_WideUInt, Tcl_GetSizeFromStat, const Tcl_StatBuf *)
TCL_API(593, int, Tcl_GetUserIdFromStat, const Tcl_StatBuf *)
TCL_API(186, char *, Tcl_JoinPath, int argc, const char *const *argv, Tcl_DString *)
TCL_API(243, void, Tcl_SplitPath, const char *path, int *argc, const char ***argv)
TCL_API(368, int, Tcl_Stat, const char *path, struct stat *)
TCL_API(249, char *, Tcl_TranslateFileName, Tcl_Interp *, const char *name, Tcl_DString *)

/* Compression. */
TCL_API(613, unsigned int, Tcl_ZlibAdler32, unsigned int adler, const unsigned char *buf, int len)
TCL_API(612, unsigned int, Tcl_ZlibCRC32, unsigned int crc, const unsigned char *buf, int len)
TCL_API(610, int, Tcl_ZlibDeflate, Tcl_Interp *, int format, Tcl_Obj *data, int level,
        Tcl_Obj *gzip_header_dict)
TCL_API(611, int, Tcl_ZlibInflate, Tcl_Interp *, int format, Tcl_Obj *data, int buffersize,
        Tcl_Obj *gzip_header_dict)
TCL_API(617, int, Tcl_ZlibStreamChecksum, Tcl_ZlibStream)
TCL_API(620, int, Tcl_ZlibStreamClose, Tcl_ZlibStream)
TCL_API(616, int, Tcl_ZlibStreamEof, Tcl_ZlibStream)
TCL_API(619, int, Tcl_ZlibStreamGet, Tcl_ZlibStream, Tcl_Obj *data, int count)
TCL_API(615, Tcl_Obj *, Tcl_ZlibStreamGetCommandName, Tcl_ZlibStream)
TCL_API(614, int, Tcl_ZlibStreamInit, Tcl_Interp *, int mode, int format, int level, Tcl_Obj *dict,
        Tcl_ZlibStream *)
TCL_API(618, int, Tcl_ZlibStreamPut, Tcl_ZlibStream, Tcl_Obj *data, int flush)
TCL_API(621, int, Tcl_ZlibStreamReset, Tcl_ZlibStream)
TCL_API(630, void, Tcl_ZlibStreamSetCompressionDictionary, Tcl_ZlibStream,
        Tcl_Obj *compression_dictionary)

/* Events and time. */
TCL_API(71, Tcl_AsyncHandler, Tcl_AsyncCreate, Tcl_AsyncProc *, ClientData)
TCL_API(72, void, Tcl_AsyncDelete, Tcl_AsyncHandler)
TCL_API(73, int, Tcl_AsyncInvoke, Tcl_Interp *, int code)
TCL_API(74, void, Tcl_AsyncMark, Tcl_AsyncHandler)
TCL_API(75, int, Tcl_AsyncReady, void)
TCL_API(76, void, Tcl_BackgroundError, Tcl_Interp *)
TCL_API(609, void, Tcl_BackgroundException, Tcl_Interp *, int code)
TCL_API(80, void, Tcl_CancelIdleCall, Tcl_IdleProc *, ClientData)
TCL_API(92, void, Tcl_CreateEventSource, Tcl_EventSetupProc *, Tcl_EventCheckProc *, ClientData)
TCL_API(9, void, Tcl_CreateFileHandler, int fd, int mask, Tcl_FileProc *, ClientData)
TCL_API(98, Tcl_TimerToken, Tcl_CreateTimerHandler, int milliseconds, Tcl_TimerProc *, ClientData)
TCL_API(106, void, Tcl_DeleteEventSource, Tcl_EventSetupProc *, Tcl_EventCheckProc *, ClientData)
TCL_API(105, void, Tcl_DeleteEvents, Tcl_EventDeleteProc *, ClientData)
TCL_API(10, void, Tcl_DeleteFileHandler, int fd)
TCL_API(112, void, Tcl_DeleteTimerHandler, Tcl_TimerToken)
TCL_API(115, int, Tcl_DoOneEvent, int flags)
TCL_API(116, void, Tcl_DoWhenIdle, Tcl_IdleProc *, ClientData)
TCL_API(171, int, Tcl_GetServiceMode, void)
TCL_API(482, void, Tcl_GetTime, Tcl_Time *)
TCL_API(205, void, Tcl_QueueEvent, Tcl_Event *, Tcl_QueuePosition)
TCL_API(221, int, Tcl_ServiceAll, void)
TCL_API(222, int, Tcl_ServiceEvent, int flags)
TCL_API(229, void, Tcl_SetMaxBlockTime, const Tcl_Time *)
TCL_API(233, int, Tcl_SetServiceMode, int mode)
TCL_API(12, void, Tcl_Sleep, int ms)
TCL_API(318, void, Tcl_ThreadAlert, Tcl_ThreadId)
TCL_API(319, void, Tcl_ThreadQueueEvent, Tcl_ThreadId, Tcl_Event *, Tcl_QueuePosition)
TCL_API(13, int, Tcl_WaitForEvent, const Tcl_Time *)

/* Threads. */
TCL_API(391, void, Tcl_ConditionFinalize, Tcl_Condition *)
TCL_API(310, void, Tcl_ConditionNotify, Tcl_Condition *)
TCL_API(311, void, Tcl_ConditionWait, Tcl_Condition *, Tcl_Mutex *, const Tcl_Time *)
TCL_API(393, int, Tcl_CreateThread, Tcl_ThreadId *, Tcl_ThreadCreateProc *, ClientData,
        int stack_size, int flags)
TCL_API(294, void, Tcl_ExitThread, int status)
TCL_API(297, void, Tcl_FinalizeThread, void)
TCL_API(300, Tcl_ThreadId, Tcl_GetCurrentThread, void)
TCL_API(305, void *, Tcl_GetThreadData, Tcl_ThreadDataKey *, int size)
TCL_API(412, int, Tcl_JoinThread, Tcl_ThreadId, int *result)
TCL_API(392, void, Tcl_MutexFinalize, Tcl_Mutex *)
TCL_API(308, void, Tcl_MutexLock, Tcl_Mutex *)
TCL_API(309, void, Tcl_MutexUnlock, Tcl_Mutex *)

/* Limits and cancellation. */
TCL_API(580, int, Tcl_CancelEval, Tcl_Interp *, Tcl_Obj *result, ClientData, int flags)
TCL_API(581, int, Tcl_Canceled, Tcl_Interp *, int flags)
TCL_API(520, void, Tcl_LimitAddHandler, Tcl_Interp *, int type, Tcl_LimitHandlerProc *, ClientData,
        Tcl_LimitHandlerDeleteProc *)
TCL_API(523, int, Tcl_LimitCheck, Tcl_Interp *)
TCL_API(524, int, Tcl_LimitExceeded, Tcl_Interp *)
TCL_API(532, int, Tcl_LimitGetCommands, Tcl_Interp *)
TCL_API(534, int, Tcl_LimitGetGranularity, Tcl_Interp *, int type)
TCL_API(533, void, Tcl_LimitGetTime, Tcl_Interp *, Tcl_Time *)
TCL_API(522, int, Tcl_LimitReady, Tcl_Interp *)
TCL_API(521, void, Tcl_LimitRemoveHandler, Tcl_Interp *, int type, Tcl_LimitHandlerProc *,
        ClientData)
TCL_API(525, void, Tcl_LimitSetCommands, Tcl_Interp *, int command_limit)
TCL_API(527, void, Tcl_LimitSetGranularity, Tcl_Interp *, int type, int granularity)
TCL_API(526, void, Tcl_LimitSetTime, Tcl_Interp *, Tcl_Time *)
TCL_API(528, int, Tcl_LimitTypeEnabled, Tcl_Interp *, int type)
TCL_API(529, int, Tcl_LimitTypeExceeded, Tcl_Interp *, int type)
TCL_API(531, void, Tcl_LimitTypeReset, Tcl_Interp *, int type)
TCL_API(530, void, Tcl_LimitTypeSet, Tcl_Interp *, int type)
TCL_API(231, int, Tcl_SetRecursionLimit, Tcl_Interp *, int depth)

/* The process. */
TCL_API(93, void, Tcl_CreateExitHandler, Tcl_ExitProc *, ClientData)
TCL_API(288, void, Tcl_CreateThreadExitHandler, Tcl_ExitProc *, ClientData)
TCL_API(107, void, Tcl_DeleteExitHandler, Tcl_ExitProc *, ClientData)
TCL_API(289, void, Tcl_DeleteThreadExitHandler, Tcl_ExitProc *, ClientData)
TCL_API(111, void, Tcl_DetachPids, int num_pids, Tcl_Pid *)
TCL_API(127, const char *, Tcl_ErrnoId, void)
TCL_API(128, const char *, Tcl_ErrnoMsg, int err)
TCL_API(133, void, Tcl_Exit, int status)
TCL_API(143, void, Tcl_Finalize, void)
TCL_API(144, void, Tcl_FindExecutable, const char *argv0)
TCL_API(161, int, Tcl_GetErrno, void)
TCL_API(162, const char *, Tcl_GetHostName, void)
TCL_API(165, const char *, Tcl_GetNameOfExecutable, void)
TCL_API(623, Tcl_Obj *, Tcl_GetStartupScript, const char **encoding)
TCL_API(279, void, Tcl_GetVersion, int *major, int *minor, int *patch_level, int *type)
TCL_API(203, int, Tcl_PutEnv, const char *assignment)
TCL_API(207, void, Tcl_ReapDetachedProcs, void)
TCL_API(227, void, Tcl_SetErrno, int err)
TCL_API(519, Tcl_ExitProc *, Tcl_SetExitProc, Tcl_ExitProc *)
TCL_API(284, void, Tcl_SetMainLoop, Tcl_MainLoopProc *)
TCL_API(622, void, Tcl_SetStartupScript, Tcl_Obj *path, const char *encoding)
TCL_API(239, const char *, Tcl_SignalId, int sig)
TCL_API(240, const char *, Tcl_SignalMsg, int sig)
TCL_API(241, void, Tcl_SourceRCFile, Tcl_Interp *)
TCL_API(277, Tcl_Pid, Tcl_WaitPid, Tcl_Pid, int *stat, int options)

/* Evaluation without recursion. */
TCL_API(587, void, Tcl_NRAddCallback, Tcl_Interp *, Tcl_NRPostProc *, ClientData, ClientData,
        ClientData, ClientData)
TCL_API(588, int, Tcl_NRCallObjProc, Tcl_Interp *, Tcl_ObjCmdProc *obj_proc, ClientData, int objc,
        Tcl_Obj *const *objv)
TCL_API(586, int, Tcl_NRCmdSwap, Tcl_Interp *, Tcl_Command, int objc, Tcl_Obj *const *objv,
        int flags)
TCL_API(583, Tcl_Command, Tcl_NRCreateCommand, Tcl_Interp *, const char *name, Tcl_ObjCmdProc *proc,
        Tcl_ObjCmdProc *nre_proc, ClientData, Tcl_CmdDeleteProc *)
TCL_API(584, int, Tcl_NREvalObj, Tcl_Interp *, Tcl_Obj *, int flags)
TCL_API(585, int, Tcl_NREvalObjv, Tcl_Interp *, int objc, Tcl_Obj *const *objv, int flags)
TCL_API(625, int, Tcl_NRExprObj, Tcl_Interp *, Tcl_Obj *, Tcl_Obj *result)
TCL_API(626, int, Tcl_NRSubstObj, Tcl_Interp *, Tcl_Obj *, int flags)

/* Debugging variants, which do what the plain functions do. */
TCL_API(429, char *, Tcl_AttemptDbCkalloc, unsigned int size, const char *file, int line)
TCL_API(431, char *, Tcl_AttemptDbCkrealloc, char *block, unsigned int size, const char *file,
        int line)
TCL_API(6, char *, Tcl_DbCkalloc, unsigned int size, const char *file, int line)
TCL_API(7, void, Tcl_DbCkfree, char *block, const char *file, int line)
TCL_API(8, char *, Tcl_DbCkrealloc, char *block, unsigned int size, const char *file, int line)
TCL_API(19, void, Tcl_DbDecrRefCount, Tcl_Obj *, const char *file, int line)
TCL_API(20, void, Tcl_DbIncrRefCount, Tcl_Obj *, const char *file, int line)
TCL_API(21, int, Tcl_DbIsShared, Tcl_Obj *, const char *file, int line)
TCL_API(22, Tcl_Obj *, Tcl_DbNewBooleanObj, int value, const char *file, int line)
TCL_API(23, Tcl_Obj *, Tcl_DbNewByteArrayObj, const unsigned char *bytes, int length,
        const char *file, int line)
TCL_API(504, Tcl_Obj *, Tcl_DbNewDictObj, const char *file, int line)
TCL_API(24, Tcl_Obj *, Tcl_DbNewDoubleObj, double value, const char *file, int line)
TCL_API(25, Tcl_Obj *, Tcl_DbNewListObj, int objc, Tcl_Obj *const *objv, const char *file, int line)
TCL_API(26, Tcl_Obj *, Tcl_DbNewLongObj, long value, const char *file, int line)
TCL_API(27, Tcl_Obj *, Tcl_DbNewObj, const char *file, int line)
TCL_API(28, Tcl_Obj *, Tcl_DbNewStringObj, const char *bytes, int length, const char *file,
        int line)
TCL_API(486, Tcl_Obj *, Tcl_DbNewWideIntObj, Tcl_WideInt wide_value, const char *file, int line)
TCL_API(280, void, Tcl_InitMemory, Tcl_Interp *)
TCL_API(266, void, Tcl_ValidateAllMemory, const char *file, int line)

/* What Pinion does not have. These are not declared, so a program that needs one does not compile.
 * Called through the stubs table, one reports its name, and fails in the way given here. */
TCL_API_MISSING(343, Tcl_AlertNotifier, FAIL_BY_PANIC)
TCL_API_MISSING(556, Tcl_DbNewBignumObj, FAIL_BY_PANIC)
TCL_API_MISSING(265, Tcl_DumpActiveMemory, FAIL_WITH_ERROR)
TCL_API_MISSING(475, Tcl_FSData, FAIL_WITH_NULL)
TCL_API_MISSING(453, Tcl_FSFileAttrStrings, FAIL_WITH_NULL)
TCL_API_MISSING(451, Tcl_FSFileAttrsGet, FAIL_IN_INTERP)
TCL_API_MISSING(452, Tcl_FSFileAttrsSet, FAIL_IN_INTERP)
TCL_API_MISSING(477, Tcl_FSGetFileSystemForPath, FAIL_WITH_NULL)
TCL_API_MISSING(465, Tcl_FSGetInternalRep, FAIL_WITH_NULL)
TCL_API_MISSING(480, Tcl_FSMountsChanged, FAIL_BY_PANIC)
TCL_API_MISSING(468, Tcl_FSNewNativePath, FAIL_WITH_NULL)
TCL_API_MISSING(473, Tcl_FSRegister, FAIL_WITH_ERROR)
TCL_API_MISSING(474, Tcl_FSUnregister, FAIL_WITH_ERROR)
TCL_API_MISSING(298, Tcl_FinalizeNotifier, FAIL_BY_PANIC)
TCL_API_MISSING(387, Tcl_GetAllocMutex, FAIL_WITH_NULL)
TCL_API_MISSING(558, Tcl_GetBignumFromObj, FAIL_IN_INTERP)
TCL_API_MISSING(341, Tcl_GetDefaultEncodingDir, FAIL_WITH_NULL)
TCL_API_MISSING(167, Tcl_GetOpenFile, FAIL_IN_INTERP)
TCL_API_MISSING(566, Tcl_InitBignumFromDouble, FAIL_IN_INTERP)
TCL_API_MISSING(307, Tcl_InitNotifier, FAIL_WITH_NULL)
TCL_API_MISSING(555, Tcl_NewBignumObj, FAIL_BY_PANIC)
TCL_API_MISSING(362, Tcl_ParseExpr, FAIL_IN_INTERP)
TCL_API_MISSING(390, Tcl_ProcObjCmd, FAIL_WITH_ERROR)
TCL_API_MISSING(553, Tcl_QueryTimeProc, FAIL_BY_PANIC)
TCL_API_MISSING(344, Tcl_ServiceModeHook, FAIL_BY_PANIC)
TCL_API_MISSING(557, Tcl_SetBignumObj, FAIL_BY_PANIC)
TCL_API_MISSING(342, Tcl_SetDefaultEncodingDir, FAIL_BY_PANIC)
TCL_API_MISSING(386, Tcl_SetNotifier, FAIL_BY_PANIC)
TCL_API_MISSING(552, Tcl_SetTimeProc, FAIL_BY_PANIC)
TCL_API_MISSING(11, Tcl_SetTimer, FAIL_BY_PANIC)
TCL_API_MISSING(559, Tcl_TakeBignumFromObj, FAIL_IN_INTERP)

#undef TCL_API
#undef TCL_API_MISSING
